// Marches a stylised layer front to back, in steps that grow with distance. COLOUR_SHADER colours each step.
#include "styles/painted.glsl"
#include "view/random.glsl"
#include "styles/volume/volume.glsl"
#include COLOUR_SHADER

uniform float u_step_scale;
uniform vec2 u_fade_m;  // the layer thins out between these distances
uniform float u_detail_reach_m;  // the fine octaves fade out toward this distance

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

struct Marched {
    vec3 colour;
    float transmittance;
    float opacity;  // less than 1 - transmittance where the layer fades with distance
    float weighted_m;
    float steps;
    float at_m;
};

// Goes on to `stop_m`, and takes no cloud from beyond `end_m`. A stretch that is not `detailed` reads no fine noise.
void march(inout Marched m, Ray ray, inout vec4 random, float stop_m, float end_m, bool detailed) {
    float margin = fine_margin();
    float skip_m = 1.0 / (FIELD_PER_PERIOD * noise_per_m + 30.0 * per_thickness_m * abs(ray.direction.z));
    do {
        bool is_clear;
        do {  // clear air is crossed in a loop of its own, which reads no fine noise and no light
            float step_m = step_length_m(ray, m.at_m, m.steps, m.transmittance);
            float deficit = -margin - probe(ray_point(ray, m.at_m + random.x * step_m)).excess;
            is_clear = deficit > 0.0;
            m.at_m += is_clear ? max(step_m, deficit * skip_m) : 0.0;
            m.steps += float(is_clear);
        } while (is_clear && m.at_m < stop_m && m.steps < MOST_STEPS);

        float step_m = step_length_m(ray, m.at_m, m.steps, m.transmittance);
        float sample_m = m.at_m + random.x * step_m;
        Point point = probe(ray_point(ray, sample_m));
#if DETAIL_FADES
        fine_weight = detailed ? ramp(u_detail_reach_m, 0.5 * u_detail_reach_m, sample_m) : 0.0;
#endif
        float density = sample_m < end_m ? full_density(point) : 0.0;
        float share = m.transmittance * (1.0 - exp(-density * extinction_per_m * step_m));
        m.transmittance -= share;
        share *= ramp(u_fade_m.y, u_fade_m.x, sample_m);
        m.colour += share * style_colour(ray_point(ray, sample_m), ray.direction, point, density, random.y);
        m.weighted_m += share * sample_m;
        m.opacity += share;
        random.y = fract(random.y + 0.618);
        m.at_m += step_m;
        m.steps += 1.0;
    } while (m.at_m < stop_m && m.transmittance > OPAQUE && m.steps < MOST_STEPS);
}

void main() {
    Ray ray = view_ray(gl_FragCoord.xy);
    vec4 random = sample_random(gl_FragCoord.xy);
    vec2 span_m = layer_span_m(ray);
    Marched m = Marched(vec3(0.0), 1.0, 0.0, 0.0, 0.0, span_m.x);
#if DETAIL_FADES
    march(m, ray, random, min(span_m.y, u_detail_reach_m), span_m.y, true);
#endif
    march(m, ray, random, span_m.y, span_m.y, DETAIL_FADES == 0);

    // What the march left out is spread over what it saw, so that its stop draws no contour.
    float spread = 1.0 / max(1.0 - m.transmittance, 1.0 - OPAQUE);
    write_layer(m.colour * spread, saturate(1.0 - m.opacity * spread), m.weighted_m / max(m.opacity, 1e-9));
}
