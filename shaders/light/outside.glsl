// The light that comes to a column of one layer from beyond that layer.
#include "light/gaps.glsl"
#include "light/walk.glsl"

uniform vec2 u_altitudes_m[MEDIUM_COUNT];

struct Gaps {
    vec4 down[MEDIUM_COUNT + 1];
    vec3 up[MEDIUM_COUNT + 1];
};

// Mean radiances. The air within a deep layer shines on its clouds too, so they change with the height in it.
struct Outside {
    vec3 above;
    vec3 below;
    vec3 sky;
    vec3 clouds_above;
    vec3 under_base;  // without the air within the layer
    float open_sky;
};

Gaps read_gaps(vec2 position_m) {
    Gaps gaps;
    for (int gap = 0; gap <= MEDIUM_COUNT; gap++) {
        gaps.down[gap] = read_gap(u_downwelling, position_m, float(gap));
        gaps.up[gap] = read_gap(u_upwelling, position_m, float(gap)).rgb;
    }
    return gaps;
}

// The layers were coupled as if stacked. Where they share heights, each counts as far as it lies above or below.
Outside outside_at(Gaps gaps, float height) {
    float altitude_m = mix(lattice.altitudes_m.x, lattice.altitudes_m.y, height);
    vec4 down = gaps.down[MEDIUM_COUNT];
    vec3 up = gaps.up[0];
    for (int other = 0; other < MEDIUM_COUNT; other++) {
        float passed = ramp(u_altitudes_m[other].x, u_altitudes_m[other].y, altitude_m);
        down += other == u_layer ? vec4(0.0) : (1.0 - passed) * (gaps.down[other] - gaps.down[other + 1]);
        up += other == u_layer ? vec3(0.0) : passed * (gaps.up[other + 1] - gaps.up[other]);
    }
    vec3 sky = down.a * sky_irradiance(altitude_m) / PI;
    vec3 above = max(down.rgb + sky, 0.0);
    sky = clamp(sky, vec3(0.0), above);
    return Outside(above, max(up + surrounding(DIRECTIONS, height), 0.0), sky, above - sky, up, saturate(down.a));
}
