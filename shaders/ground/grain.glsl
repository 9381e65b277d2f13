#include "common/filter.glsl"
#include "common/math.glsl"

uniform sampler2D u_grain;
uniform sampler3D u_lumps;

// Noise with bumps `size_m` wide: a value of deviation 1, its slope, and a second value. It fades to 0 as a pixel's
// footprint outgrows it, so that it does not shimmer.
vec4 grain(vec2 place_m, float size_m, float footprint_m) {
    float shown = saturate(1.25 - 2.0 * footprint_m / size_m);
    return shown * fine_fetch(u_grain, shown > 0.0 ? place_m / (32.0 * size_m) : vec2(0.0));
}

struct Grains {
    vec4 vast;
    vec4 large;
    vec4 medium;
    vec4 small;
    vec4 fine;
    vec4 tiny;
};

// Each size is turned, so that none line up.
Grains grains_at(vec2 place_m, float footprint_m) {
    const mat2 TURN = mat2(0.8, 0.6, -0.6, 0.8);
    vec2 turned_m = TURN * place_m;
    return Grains(
        grain(turned_m, 1300.0, footprint_m), grain(place_m, 190.0, footprint_m), grain(turned_m, 37.0, footprint_m),
        grain(place_m, 7.3, footprint_m), grain(turned_m, 1.1, footprint_m), grain(place_m, 0.13, footprint_m));
}

// As `grain`, but solid, for cliffs and crowns: a value and its slope. `size_m` is the width of a lump.
vec4 lumps(vec3 point_m, float size_m, float footprint_m) {
    const mat3 TURN = mat3(0.6, 0.48, 0.64, -0.8, 0.36, 0.48, 0.0, -0.8, 0.6);
    float shown = saturate(1.25 - 1.7 * footprint_m / size_m);
    vec4 found = shown * fine_fetch(u_lumps, shown > 0.0 ? TURN * point_m / (12.0 * size_m) : vec3(0.0));
    return vec4(found.x, found.yzw * TURN);
}
