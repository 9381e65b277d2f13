// Grading and tone curves, from exposed light to the display's linear range.
#include "common/math.glsl"

#define CURVE_FILMIC 0
#define CURVE_NEUTRAL 1
#define CURVE_REINHARD 2
#define CURVE_LINEAR 3

const float MIDDLE_GREY = 0.18;

float largest(vec3 colour) { return max(colour.r, max(colour.g, colour.b)); }

float smallest(vec3 colour) { return min(colour.r, min(colour.g, colour.b)); }

vec3 graded(vec3 light, float contrast, float saturation) {
    float grey = max(luminance(light), 1e-9);
    return max(mix(vec3(grey), light, saturation), 0.0) * pow(grey / MIDDLE_GREY, contrast - 1.0);
}

// An S-curve on each channel deepens colours in the middle tones and lets highlights go to white, as film does.
// Alone it would turn orange yellow and blue cyan, so most of the middle channel's place is then restored.
vec3 filmic(vec3 light) {
    const float PIVOT = 0.75;  // the light that shows as 0.71 of white
    const float HUE_KEPT = 0.7;
    const float TOWARD_CYAN = 0.12;
    const float SPILL = 0.04;
    // Cameras turn the blue of skies a little toward cyan.
    light.g += TOWARD_CYAN * max(light.b - light.g, 0.0) * saturate(4.0 * (light.g - light.r) / (light.b + 1e-9)) * ease(2.0, 0.7, light.b);
    // A sensor's channels overlap, so even a red sun burns out to white.
    light += SPILL * square(largest(light)) / (largest(light) + 6.0);
    // The linear part keeps deep shadows open.
    vec3 raised = light / PIVOT * (0.2 + 0.8 * light / PIVOT);
    vec3 curved = min(1.002 * raised * inversesqrt(1.0 + raised * raised), 1.0);
    vec3 places = (light - smallest(light)) / max(largest(light) - smallest(light), 1e-9);
    return mix(curved, mix(vec3(smallest(curved)), vec3(largest(curved)), places), HUE_KEPT);
}

// Unchanged up to a knee; above it the brightest channel nears 1 and the colour pales at constant hue.
vec3 neutral(vec3 light) {
    const float KNEE = 0.8;
    float peak = max(largest(light), KNEE);
    float fitted = 1.0 - square(1.0 - KNEE) / (peak + 1.0 - 2.0 * KNEE);
    return mix(vec3(fitted), light * fitted / peak, 1.0 / (1.0 + 0.4 * (peak - fitted)));
}

vec3 tone_mapped(vec3 light) {
#if TONE_CURVE == CURVE_FILMIC
    return filmic(light);
#elif TONE_CURVE == CURVE_NEUTRAL
    return neutral(light);
#elif TONE_CURVE == CURVE_REINHARD
    return light / (1.0 + light);
#else
    return min(light, 1.0);
#endif
}
