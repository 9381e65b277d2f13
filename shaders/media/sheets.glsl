// Layer clouds: the saturation excess of two simulated tiles, blended by region, with waves and small eddies added.
// The excess is counted in deviations of a tile's moistest level.
#include "media/plan/read.glsl"
#include "media/tiles/read.glsl"
#include "media/detail.glsl"

uniform vec4 u_medium_sheet;  // the eddies' strength; 1 / the excess at full density; the veil's density; the waves' lift
uniform vec4 u_medium_waves;  // their wave vector in turns a metre, phase and strength
uniform float u_medium_pooling;  // the excess that is added toward the base, in cloud that lies on the ground

vec4 medium_sheet = HOIST(u_medium_sheet);
vec4 medium_waves = HOIST(u_medium_waves);
float medium_pooling = HOIST(u_medium_pooling);

const float MEDIUM_VEIL_EXCESS = 2.5;  // how far below saturation there is still a veil
const float MEDIUM_BOUND_SLOPE = 30.0;  // by which the excess falls toward the layer's base and top, in its thickness

const float MEDIUM_FINE_DENSITY = 0.55;

struct medium_Form {
    float excess;
    vec3 velocity_m_per_s;
    float phase;  // of the eddies' turn
    float bounded;  // multiplies the density: less among small cells, and 0 at the layer's base and top
};

medium_Form medium_form(vec3 position_m) {
    vec3 upright_m = medium_upright_m(position_m);
    vec4 plan = medium_plan(upright_m.xy);
    // The warp doubles as slow noise: it bends the waves, and says where there are any.
    vec2 slow = plan.xy * length(medium_waves.xy);
    float turn = dot(upright_m.xy, medium_waves.xy) + medium_waves.z + 1.6 * slow.x;
    float wave = sin(2.0 * PI * turn) * saturate(0.45 + 1.2 * slow.y);
    float height = upright_m.z / medium_thickness_m;
    float lift = saturate(0.45 + 0.5 * (slow.x - slow.y) + 0.35 * wave * medium_waves.w);
    float lifted = (height - medium_sheet.w * lift) / (1.0 - medium_sheet.w);

    vec4 coarse = medium_read_tile(medium_first, medium_on_tile(medium_first, upright_m.xy + plan.xy), lifted);
    vec4 fine = medium_read_tile(medium_second, medium_on_tile(medium_second, upright_m.xy + 0.7 * plan.yx), lifted);
    vec4 both = mix(fine, coarse, plan.w);
    // A plain mean of two patterns would be flatter than either.
    float excess = both.x * inversesqrt(1.0 - 2.0 * plan.w * (1.0 - plan.w)) + plan.z + medium_waves.w * wave;
    excess += medium_pooling * saturate(0.75 - lifted) * saturate(1.0 + 0.3 * plan.z);
    float inside = min(1.0 - lifted, medium_pooling > 0.0 ? 1.0 : lifted + 0.1);
    excess = min(excess, MEDIUM_BOUND_SLOPE * inside - 1.0);
    float bounded = saturate(20.0 * min(1.0 - height, medium_pooling > 0.0 ? 20.0 * height + 0.05 : height));
    bounded *= mix(MEDIUM_FINE_DENSITY, 1.0, plan.w);
    return medium_Form(excess, vec3(both.yz, both.w * medium_first.scale.w), 2.0 * slow.x, bounded);
}

float medium_clear_m(medium_Form form) {
    return -(form.excess + MEDIUM_VEIL_EXCESS + 1.5 * medium_sheet.x) * medium_thickness_m / MEDIUM_BOUND_SLOPE;
}

// Droplets that have just formed, or are half evaporated, are few and small: the extinction sets in slowly.
float medium_extinction_of(float excess, float edge, float bounded) {
    float water = medium_sheet.y * smooth_max(excess, 0.0, edge);
    float veil = medium_sheet.z * square(saturate(1.0 + excess / MEDIUM_VEIL_EXCESS));
    return medium_extinction_per_m * bounded * min(water * water / (0.2 + water) * 1.2 + veil, 1.0);
}

float medium_clearance_m(vec3 position_m) { return medium_clear_m(medium_form(position_m)); }

float medium_mean_extinction(vec3 position_m, float cell_m) {
    medium_Form form = medium_form(position_m);
    return medium_extinction_of(form.excess, 0.3 + medium_sheet.x, form.bounded);
}

vec2 medium_sheeted(vec3 position_m, float footprint_m, bool has_grain) {
    medium_Form form = medium_form(position_m);
    medium_Eddies eddies = medium_eddies_at(position_m, form.velocity_m_per_s, form.phase, 1.0);
    vec4 grain = has_grain ? medium_grain(eddies, 0.08, footprint_m) : vec4(0.0);
    float excess = form.excess + medium_sheet.x * (0.8 * eddies.noise.g + 0.55 * eddies.noise.r + 0.5 * grain.g);
    return vec2(medium_extinction_of(excess, 0.15, form.bounded), max(medium_clear_m(form), 0.0));
}

vec2 medium_sample(vec3 position_m, float footprint_m) { return medium_sheeted(position_m, footprint_m, true); }

#define MEDIUM_HAS_BULK
float medium_bulk_extinction(vec3 position_m, float footprint_m) { return medium_sheeted(position_m, footprint_m, false).x; }
