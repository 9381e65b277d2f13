// Marches a stylised layer front to back, in steps that grow with distance. COLOUR_SHADER colours each step.
#include "styles/painted.glsl"
#include "view/random.glsl"
#include "styles/volume/volume.glsl"
#include COLOUR_SHADER

uniform float u_step_scale;
uniform vec2 u_fade_m;  // the layer thins out between these distances

const float OPAQUE = 0.02;  // the march stops when less light than this comes through
const float FIELD_PER_PERIOD = 130.0;  // the broad field is seldom steeper
const float STEPS_TO_WIDEN = 150.0;  // steps lengthen with their count, so that every ray arrives
const float STEPS_ACROSS = 20.0;
const float MOST_STEPS = 600.0;

float shortest_step_m = u_step_scale * min(STEP_PERIODS / noise_per_m, 1.0 / (STEPS_ACROSS * per_thickness_m));
float step_per_m = 0.004 * u_step_scale;

float step_length_m(Ray ray, float at_m, float steps, float transmittance) {
    // However far off the layer is, a ray takes some steps to climb through it.
    float longest_m = u_step_scale / (STEPS_ACROSS * per_thickness_m * max(abs(ray.direction.z), 1e-3));
    float step_m = max(shortest_step_m, min(step_per_m * at_m, longest_m));
    return step_m * (2.0 - transmittance + square(steps / STEPS_TO_WIDEN));
}

vec2 layer_span_m(Ray ray) {
    vec2 below_top_m = span_below(ray, u_altitudes_m.y);
    vec2 below_base_m = span_below(ray, u_altitudes_m.x);
    vec2 within_m = span_within(ray, u_walls_m.xy, u_walls_m.zw);
    float start_m = max(max(below_top_m.x, within_m.x), 0.0);
    start_m = start_m >= below_base_m.x ? max(start_m, below_base_m.y) : start_m;
    float end_m = min(min(below_top_m.y, within_m.y), min(surface_distance_m(), u_fade_m.y));
    return vec2(min(start_m, u_fade_m.y), start_m < below_base_m.x ? min(end_m, below_base_m.x) : end_m);
}

void main() {
    Ray ray = view_ray(gl_FragCoord.xy);
    vec4 random = sample_random(gl_FragCoord.xy);
    vec2 span_m = layer_span_m(ray);
    float margin = fine_margin();
    float skip_m = 1.0 / (FIELD_PER_PERIOD * noise_per_m + 30.0 * per_thickness_m * abs(ray.direction.z));

    vec3 colour = vec3(0.0);
    float transmittance = 1.0;
    float opacity = 0.0;  // less than 1 - transmittance where the layer fades with distance
    float weighted_m = 0.0;
    float steps = 0.0;
    float at_m = span_m.x;
    do {
        bool is_clear;
        do {  // clear air is crossed in a loop of its own, which reads no fine noise and no light
            float step_m = step_length_m(ray, at_m, steps, transmittance);
            float deficit = -margin - probe(ray_point(ray, at_m + random.x * step_m)).excess;
            is_clear = deficit > 0.0;
            at_m += is_clear ? max(step_m, deficit * skip_m) : 0.0;
            steps += float(is_clear);
        } while (is_clear && at_m < span_m.y && steps < MOST_STEPS);

        float step_m = step_length_m(ray, at_m, steps, transmittance);
        float sample_m = at_m + random.x * step_m;
        Point point = probe(ray_point(ray, sample_m));
        float density = sample_m < span_m.y ? full_density(point) : 0.0;
        float share = transmittance * (1.0 - exp(-density * extinction_per_m * step_m));
        transmittance -= share;
        share *= ramp(u_fade_m.y, u_fade_m.x, sample_m);
        colour += share * style_colour(ray_point(ray, sample_m), ray.direction, point, density, random.y);
        weighted_m += share * sample_m;
        opacity += share;
        random.y = fract(random.y + 0.618);
        at_m += step_m;
        steps += 1.0;
    } while (at_m < span_m.y && transmittance > OPAQUE && steps < MOST_STEPS);

    // What the march left out is spread over what it saw, so that its stop draws no contour.
    float spread = 1.0 / max(1.0 - transmittance, 1.0 - OPAQUE);
    write_layer(colour * spread, saturate(1.0 - opacity * spread), weighted_m / max(opacity, 1e-9));
}
