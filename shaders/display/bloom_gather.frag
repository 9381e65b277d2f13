// The mean light in each block of a tile, written to its place in the whole picture.
uniform sampler2D u_light;
uniform vec2 u_tile_origin_px;
uniform vec2 u_picture_size_px;

out vec4 mean;

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * BLOCK_PX - ivec2(u_tile_origin_px);
    ivec2 last = ivec2(u_picture_size_px - u_tile_origin_px) - 1;
    mean = vec4(0.0);
    for (int i = 0; i < BLOCK_PX * BLOCK_PX; i++) {
        mean += texelFetch(u_light, min(corner + ivec2(i % BLOCK_PX, i / BLOCK_PX), last), 0);
    }
    mean /= float(BLOCK_PX * BLOCK_PX);
}
