// From a tile's light to its delivered pixels.
#include "common/srgb.glsl"
#include "display/grain.glsl"
#include "display/tone.glsl"

uniform sampler2D u_light;
uniform sampler2D u_blue_noise;
uniform vec2 u_tile_origin_px;
uniform sampler2D u_bloom;
uniform vec2 u_bloom_size_px;
uniform float u_unbloomed;
uniform float u_exposure_gain;
uniform vec3 u_white_gains;
uniform vec2 u_added_contrast;  // and the light about which it turns
uniform vec3 u_blue_stops;  // by which clear sky is brightened
uniform float u_shade_stops;  // and the shade of grey cloud
uniform float u_contrast;
uniform float u_saturation;
uniform vec2 u_picture_size_px;
uniform float u_vignette_stops;
uniform float u_grain_deviation;
uniform uint u_grain_seed;
uniform float u_code_step;  // between two of the output's values

out vec4 pixel;

const vec3 SHADE_TINT = vec3(0.88, 1.0, 1.2);  // cool, or opened shade looks khaki
const float BRIGHTEST = 1e4;  // far into white, and low enough for the curves' powers

// Triangular noise leaves no bands and no change of grain. It fades at black and white, which stay exact.
vec3 dithered(vec3 encoded, vec2 px) {
    float even = 2.0 * texelFetch(u_blue_noise, ivec2(px) & (BLUE_NOISE_SIZE - 1), 0).r - 1.0;
    float triangular = sign(even) * (1.0 - sqrt(max(1.0 - abs(even), 0.0)));
    return encoded + triangular * clamp(min(encoded, 1.0 - encoded), 0.0, u_code_step);
}

// 0 for grey cloud, even in the shade, and about 1 for clear sky.
float blueness(vec3 light) {
    float lead = saturate(1.0 - max(light.r, 0.6 * light.g) / (light.b + 1e-20));
    return 2.2 * lead * lead;
}

// 1 for grey in the shade, and 0 for what is sunlit, or has the colour of sky or land. `light` is exposed.
float grey_shade(vec3 light) {
    const vec2 SHADE_LIGHTS = vec2(0.7, 0.05), LAND_LEADS = vec2(0.6, 0.3);
    float land_lead = 1.0 - light.b / (max(light.r, light.g) + 1e-20);
    return ease(SHADE_LIGHTS.x, SHADE_LIGHTS.y, luminance(light)) * saturate(1.0 - blueness(light)) * ease(LAND_LEADS.x, LAND_LEADS.y, land_lead);
}

// Shot noise grows as the root of the light.
vec3 grainy(vec3 light, vec2 px) {
    return max(light + sensor_noise(px, u_grain_seed) * u_grain_deviation * sqrt(MIDDLE_GREY * light), 0.0);
}

void main() {
    pixel = texelFetch(u_light, ivec2(gl_FragCoord.xy), 0);
#if LINEAR
    pixel.rgb *= u_exposure_gain;
#else
    vec2 px = u_tile_origin_px + gl_FragCoord.xy;
    vec3 light = pixel.rgb;
#if STRAIGHT_ALPHA
    light /= max(pixel.a, 1e-6);
#endif
#if BLOOM
    light = u_unbloomed * light + pixel.a * textureLod(u_bloom, px / u_bloom_size_px, 0.0).rgb;
#endif
#if ADDS_CONTRAST
    // Partly by channel, which deepens colours as a camera's curve does.
    light *= pow(clamp(mix(vec3(luminance(light)), light, 0.55) / u_added_contrast.y, 0.03, 30.0), u_added_contrast.xxx);
    light *= exp2(u_blue_stops * blueness(light * u_white_gains));
#endif
    light = clamp(light * u_exposure_gain * u_white_gains, 0.0, BRIGHTEST);
#if ADDS_CONTRAST
    light *= exp2(u_shade_stops * SHADE_TINT * grey_shade(light));
#endif
#if VIGNETTE
    light *= exp2(-u_vignette_stops * square(length(2.0 * px - u_picture_size_px) / length(u_picture_size_px)));
#endif
#if GRAIN
    light = grainy(light, px);
#endif
#if GRADED
    light = min(graded(light, u_contrast, u_saturation), BRIGHTEST);
#endif
    pixel.rgb = dithered(srgb_encoded(tone_mapped(light)), px);
#endif
}
