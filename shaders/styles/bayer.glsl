// Bayer's 8x8 thresholds: the bits of x ^ y and of y, interleaved and reversed.
float bayer(ivec2 cell) {
    int mixed = cell.x ^ cell.y;
    int rank = 0;
    for (int bit = 0; bit < 3; bit++) {
        rank = rank << 2 | (mixed >> bit & 1) << 1 | (cell.y >> bit & 1);
    }
    return (float(rank) + 0.5) / 64.0;
}
