// Averages over the patch of a layer that lights one spot of the ground, and the other way round.
const int TAPS = 8;
const float TAP_BLUR = 0.15;  // the least cell size for a tap, as a share of the spread

// Where rays spread by the cosine law meet a plane at unit distance.
vec2 tap_offset(int tap) {
    float sine_squared = (float(tap) + 0.5) / float(TAPS);
    float angle = 2.39996 * float(tap);  // the golden angle
    return sqrt(sine_squared / (1.0 - sine_squared)) * vec2(cos(angle), sin(angle));
}

// About the layer's height, but no less than will fill a cell of the grid that holds the result.
float spread_m(vec2 altitudes_m, float cell_m) {
    return max(0.8 * altitudes_m.x + 0.1 * (altitudes_m.y - altitudes_m.x), 0.7 * cell_m);
}
