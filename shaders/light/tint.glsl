#include "common/math.glsl"

// The key light's colour at unit luminance. Cloud just inside the planet's shadow is lit by its last, red rays.
vec3 key_tint(vec3 key) {
    key += vec3(4e-6, 0.5e-6, 0.0);
    return key / luminance(key);
}
