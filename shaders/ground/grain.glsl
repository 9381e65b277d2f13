#include "common/math.glsl"

uniform sampler2D u_grain;

// Noise with bumps `size_m` wide: a value of deviation 1, its slope, and a second value. It fades to 0 as a pixel's
// footprint outgrows it, so that it does not shimmer.
vec4 grain(vec2 place_m, float size_m, float footprint_m) {
    float shown = saturate(1.25 - 2.0 * footprint_m / size_m);
    return shown * textureLod(u_grain, shown > 0.0 ? place_m / (32.0 * size_m) : vec2(0.0), 0.0);
}
