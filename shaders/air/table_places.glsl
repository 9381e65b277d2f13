// Where positions and directions lie in the tables that air/key_light.glsl reads.
#ifdef PHYSICAL_SKY
uniform float u_air_floor_m;  // the altitude of the lowest land, where the air begins

const float TABLE_TOP_M = 40000.0;
const float KEY_REACH_M = 640000.0;  // toward and away from the light

float altitude_unit(float altitude_m) { return sqrt(clamp((altitude_m - u_air_floor_m) / TABLE_TOP_M, 0.0, 1.0)); }

// Above the floor.
float unit_altitude_m(float unit) { return unit * unit * TABLE_TOP_M; }

// Once round a diamond rather than a circle, which needs no arc tangent.
float azimuth_unit(vec2 level) {
    float side = 0.25 * level.y / (abs(level.x) + abs(level.y) + 1e-9);
    return level.x < 0.0 ? 0.5 - side : side;
}

vec2 unit_azimuth(float unit) {
    vec2 corners = abs(fract(unit - vec2(0.0, 0.25)) - 0.5) * 4.0 - 1.0;
    return normalize(corners);
}
#endif
