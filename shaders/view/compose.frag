// Stacks sky, ground and layers into one sample, and averages it with the samples before it.
#include "view/camera.glsl"
#include "air/air.glsl"
#include "styles/backdrop.glsl"
#include "view/relay.glsl"
#include "view/spread.glsl"
#include "view/rough.glsl"

uniform sampler2D u_surface;
uniform sampler2D u_previous;
uniform vec2 u_samples_taken;  // with this one: everywhere, and where the picture is rough
uniform bool u_shows_bodies;  // not to mirrored rays: water draws its own glitter
#if LAYER_COUNT > 0
uniform sampler2D u_layer_light[LAYER_COUNT];
uniform sampler2D u_layer_extent[LAYER_COUNT];
#endif
#if LAYER_COUNT > 1
uniform vec2 u_layer_relays[LAYER_COUNT];  // `Relay` in passes/light/layer.py
#endif

layout(location = 0) out vec4 average;  // premultiplied radiance and alpha

#if EXTRA_OUTPUTS
uniform sampler2D u_surface_shadow;
uniform sampler2D u_previous_extras;
layout(location = 1) out vec4 average_extras;  // inverse depth times alpha, cloud opacity, ground shadow, alpha
#endif

#if CLOUD_OUTPUTS
uniform float u_layer_spreads_m[LAYER_COUNT];
uniform sampler2D u_previous_cloud[2];
layout(location = CLOUD_LOCATION) out vec4 average_cloud[2];  // `CloudAverages` in pipeline/diffusion.py
#endif

struct Stack {
    vec3 radiance;
    float transmittance;  // counts light that is scattered only slightly forward
    float direct;  // counts unscattered light alone
    float nearness_per_m;
    float spread_m;  // of light within the clouds; both are times the opacity
};

// How much of another layer's opacity lies before each of three points. Points at nearly one distance mingle, so that
// no line shows where their order changes.
vec3 shares_before(vec3 codes, Spread other) {
    const float MINGLING_CODES = 0.029 * SPREAD_CODES_AN_OCTAVE;  // 2% of the distance
    vec3 before = vec3(0.0);
    for (int k = 0; k < 3; k++) {
        before += other.opacities[k] * smoothstep(-MINGLING_CODES, MINGLING_CODES, codes - other.codes[k]);
    }
    return before;
}

#if LAYER_COUNT > 1
// The weight of each layer's points: what the other layers leave of them, and what is relayed to them from those.
void find_passed(vec4 light[LAYER_COUNT], Spread spreads[LAYER_COUNT], float strength, out vec3 passed[LAYER_COUNT]) {
    vec3 distances_m[LAYER_COUNT];
    for (int i = 0; i < LAYER_COUNT; i++) {
        distances_m[i] = spread_distances_m(spreads[i]);
        passed[i] = vec3(0.0);
    }
    for (int i = 0; i < LAYER_COUNT; i++) {
        vec3 left = vec3(1.0), turned = vec3(1e-12), turned_by[LAYER_COUNT];  // the last two are optical depths
        for (int j = 0; j < LAYER_COUNT; j++) {
            if (i == j) continue;
            float opacity = saturate(1.0 - light[j].a);
            vec3 far = vec3(0.0);
            for (int k = 0; k < 3; k++) far += spreads[j].opacities[k] * fanned(distances_m[i] - distances_m[j][k], u_layer_relays[j].y);
            left *= 1.0 - opacity * shares_before(spreads[i].codes, spreads[j]);
            turned_by[j] = -strength * u_layer_relays[j].x * log(max(1.0 - opacity * far, 1e-4));
            turned += turned_by[j];
        }
        passed[i] += left * exp(-turned);
        vec3 lost = (1.0 - light[i].a) * spreads[i].opacities * left * (1.0 - exp(-turned)) / turned;
        for (int j = 0; j < LAYER_COUNT; j++) {
            if (i != j) passed[j] += dot(lost, turned_by[j]) / max(1.0 - light[j].a, 1e-6);
        }
    }
}
#endif

// A wisp is not to have the haze of its layer's far clouds, where those are hidden.
float seen_distance_m(float mean_m, Spread spread, vec3 passed) {
    vec3 nearness = spread.opacities / (spread_distances_m(spread) + HAZE_SCALE_M);
    passed += 1e-4;
    float gained = dot(nearness, passed) / (dot(spread.opacities, passed) * dot(nearness, vec3(1.0)));
    return max((mean_m + HAZE_SCALE_M) / gained - HAZE_SCALE_M, 0.0);
}

Stack stack_layers(ivec2 texel, vec3 direction) {
    Stack stack = Stack(vec3(0.0), 1.0, 1.0, 0.0, 0.0);
#if LAYER_COUNT > 0
    vec4 light[LAYER_COUNT], extent[LAYER_COUNT];
    Spread spreads[LAYER_COUNT];
    for (int i = 0; i < LAYER_COUNT; i++) {
        light[i] = texelFetch(u_layer_light[i], texel, 0);
        extent[i] = texelFetch(u_layer_extent[i], texel, 0);
        spreads[i] = unpacked_spread(extent[i]);
    }
    vec3 passed[LAYER_COUNT];  // to each of a layer's points
#if LAYER_COUNT > 1
    find_passed(light, spreads, relay_strength(direction), passed);
#endif
    for (int i = 0; i < LAYER_COUNT; i++) {
        bool is_shared = LAYER_COUNT > 1;
        float seen_opacity = (1.0 - light[i].a) * (is_shared ? dot(spreads[i].opacities, passed[i]) : 1.0);
        vec3 seen_light = light[i].rgb * (is_shared ? dot(spreads[i].lights, passed[i]) : 1.0);
        float distance_m = is_shared && extent[i].z > 0.0 ? seen_distance_m(extent[i].x, spreads[i], passed[i]) : extent[i].x;
        Haze haze = aerial_perspective(direction, distance_m);
        stack.radiance += seen_light * haze.transmittance + seen_opacity * haze.radiance;
        stack.nearness_per_m += seen_opacity / max(distance_m, 1e-3);
#if CLOUD_OUTPUTS
        stack.spread_m += seen_opacity * u_layer_spreads_m[i];
#endif
        stack.transmittance *= light[i].a;
        stack.direct *= extent[i].y;
    }
#endif
    return stack;
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec3 direction = view_ray(gl_FragCoord.xy).direction;
    vec4 surface = texelFetch(u_surface, texel, 0);
    bool is_sky = surface.a >= NO_HIT_M;
    Stack stack = stack_layers(texel, direction);

    Haze haze = aerial_perspective(direction, surface.a);
    vec3 behind = stack.transmittance * (haze.radiance + (is_sky ? vec3(0.0) : surface.rgb * haze.transmittance));
#if TRANSPARENT
    vec4 colour = is_sky ? vec4(stack.radiance, 1.0 - stack.direct) : vec4(stack.radiance + behind, 1.0);
#else
    vec3 overhead = stack.direct * sky_bodies(direction, texel) + stack.transmittance * sky_veil(texel);
    vec4 colour = vec4(stack.radiance + behind + (is_sky && u_shows_bodies ? overhead : vec3(0.0)), 1.0);
#endif
#if BACKDROP
    colour = vec4(stack.radiance + stack.transmittance * backdrop(picture_px(gl_FragCoord.xy)), 1.0);
#endif
    float lens = lens_coverage(picture_px(gl_FragCoord.xy));
    bool is_first = u_samples_taken == vec2(1.0, 0.0);
    float counted = u_samples_taken.y > 0.0 ? rough_weight(texel) : 1.0;
    float weight = counted / (u_samples_taken.x + counted * u_samples_taken.y);
    average = mix(is_first ? vec4(0.0) : texelFetch(u_previous, texel, 0), lens * colour, weight);

#if CLOUD_OUTPUTS
    vec4 cloud = lens * vec4(stack.radiance, 1.0 - stack.transmittance);
    average_cloud[0] = mix(is_first ? vec4(0.0) : texelFetch(u_previous_cloud[0], texel, 0), cloud, weight);
    vec4 guides = lens * vec4(stack.nearness_per_m, stack.spread_m, 0.0, 0.0);
    average_cloud[1] = mix(is_first ? vec4(0.0) : texelFetch(u_previous_cloud[1], texel, 0), guides, weight);
#endif
#if EXTRA_OUTPUTS
    float ground = is_sky ? 0.0 : stack.transmittance;
    float shadow = is_sky ? 0.0 : texelFetch(u_surface_shadow, texel, 0).r;
    vec4 extras = vec4(
        stack.nearness_per_m + ground / max(surface.a, 1e-3), 1.0 - stack.direct, shadow,
        1.0 - stack.transmittance + ground);
    average_extras = mix(is_first ? vec4(0.0) : texelFetch(u_previous_extras, texel, 0), lens * extras, weight);
#endif
}
