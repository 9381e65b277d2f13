// Cirrus: ice that is made in small heads, and falls from them through a sheared, weakly stirred wind.
// A position is traced back up its fall streak to where its ice began, and has what the heads made there.
// There are two tiers of heads, whose streaks cross.
#include "media/plan/read.glsl"
#include "media/detail.glsl"

// For each tier, how far its ice has drifted: in proportion to the fall, and to its square. In metres at the bottom.
uniform vec4 u_medium_drifts_m[2];
uniform vec4 u_medium_head_frames[2];  // the matrix from metres to the heads' noise, which is drawn out along the streaks
uniform vec4 u_medium_head_places[2];  // that noise's offset, and its third coordinate, which is time
uniform vec4 u_medium_ice;  // how far eddies carry it, in metres; the heads' strength; their apartness; the veil's strength
uniform vec4 u_medium_tails;  // how far the shortest fall; how much farther strong ones; the tufts' strength; density

vec4 medium_drifts_m[2] = vec4[](HOIST(u_medium_drifts_m[0]), HOIST(u_medium_drifts_m[1]));
vec4 medium_head_frames[2] = vec4[](HOIST(u_medium_head_frames[0]), HOIST(u_medium_head_frames[1]));
vec4 medium_head_places[2] = vec4[](HOIST(u_medium_head_places[0]), HOIST(u_medium_head_places[1]));
vec4 medium_ice = HOIST(u_medium_ice);
vec4 medium_tails = HOIST(u_medium_tails);

#if MEDIUM_LOOPS
uniform vec3 u_medium_head_shifts[2];  // to where the heads were one loop earlier
uniform vec2 u_medium_loop_weights;
#endif

const float MEDIUM_LOWER_TIER = 0.48;  // of the layer's thickness
const float MEDIUM_TIER_GAP = 3.5;  // by which a tier's level falls in the other's regions
const float MEDIUM_FIBRES = 0.65;  // their contrast
const float MEDIUM_NO_ICE = -3.2;  // the level at which no head makes any

struct medium_Streak {
    bool is_upper;
    float fallen;  // from 0 at the tier's top to 1 at its bottom
    vec4 plan;
    vec4 eddies;
    vec3 place;  // in the heads' noise
};

medium_Streak medium_streak(vec3 position_m) {
    vec3 upright_m = medium_upright_m(position_m);
    float height = upright_m.z / medium_thickness_m;
    bool is_upper = height > MEDIUM_LOWER_TIER;
    vec4 drift_m = is_upper ? medium_drifts_m[0] : medium_drifts_m[1];
    vec4 frame = is_upper ? medium_head_frames[0] : medium_head_frames[1];
    vec4 place = is_upper ? medium_head_places[0] : medium_head_places[1];

    medium_Streak streak;
    streak.is_upper = is_upper;
    streak.fallen = is_upper ? (1.0 - height) / (1.0 - MEDIUM_LOWER_TIER) : 1.0 - height / MEDIUM_LOWER_TIER;
    streak.eddies = medium_noise(u_noise, medium_to_noise * upright_m + medium_noise_offset.xyz);
    vec2 origin_m = upright_m.xy - streak.fallen * (drift_m.xy + streak.fallen * drift_m.zw);
    origin_m += medium_ice.x * (0.4 + streak.fallen) * streak.eddies.ba;
    streak.plan = medium_plan(origin_m);
    // Each tier has its own regions, and they cross only at the borders.
    streak.plan.z -= MEDIUM_TIER_GAP * ease(-0.5, 0.9, is_upper ? streak.plan.w : -streak.plan.w);
    streak.place = vec3(mat2(frame) * (origin_m + streak.plan.xy) + place.xy, place.z + 0.02 * streak.fallen);
    return streak;
}

vec4 medium_heads(medium_Streak streak, vec3 fineness) {
    vec4 heads = medium_noise(u_noise, streak.place * fineness);
#if MEDIUM_LOOPS
    vec3 earlier = streak.place + (streak.is_upper ? u_medium_head_shifts[0] : u_medium_head_shifts[1]);
    heads = u_medium_loop_weights.x * heads + u_medium_loop_weights.y * medium_noise(u_noise, earlier * fineness);
#endif
    return heads;
}

// The noises have a deviation of 1, or less where they are not resolved.
float medium_ice_per_m(medium_Streak streak, vec4 heads, float fibres, float tufts) {
    float made = streak.plan.z + medium_ice.y * mix(0.8 * heads.g + 0.6 * heads.r, heads.r - 1.4, 0.7 * medium_ice.z);
    float below_head = streak.fallen - 0.17 - 0.055 * clamp(heads.b + 0.4 * streak.eddies.g, -2.0, 2.0);
    // A head is a turbulent tuft. Its ice is combed into fibres as it falls, and farther down these blur and evaporate.
    float combed = ease(0.0, 0.18, below_head);
    float pattern = MEDIUM_FIBRES * mix(1.2 * tufts + (1.1 - 0.8 * medium_tails.z) * fibres, fibres * (1.0 - 0.6 * streak.fallen) + 0.55 * tufts, combed);
    // Strong heads make large crystals, which fall farther.
    float reach = medium_tails.x + medium_tails.y * clamp(made + 0.6 * fibres + 1.0, 0.0, 4.0);
    float tail = exp(-max(below_head, 0.0) / reach) * saturate(5.0 - 5.0 * streak.fallen);
    float profile = ease(-0.04, 0.03, below_head + 0.015 * tufts) * (1.3 * tail + (0.2 + 1.4 * medium_tails.z) * (1.0 - combed));
    float ice = square(max(made + 0.6 + 0.3 * pattern, 0.0)) / (1.0 + 0.3 * max(made, 0.0)) * exp((0.8 + 0.2 * clamp(streak.eddies.r, -1.5, 1.5)) * pattern + 0.5 * streak.eddies.g);
    ice += medium_ice.w * ease(MEDIUM_NO_ICE - 1.0, 1.0, made) * exp(0.75 * pattern);
    ice *= medium_tails.w * profile * ease(MEDIUM_NO_ICE, MEDIUM_NO_ICE + 1.5, streak.plan.z);
    return medium_extinction_per_m * ice / (1.0 + ice);
}

float medium_clearance_m(vec3 position_m) { return 0.0; }

float medium_mean_extinction(vec3 position_m, float cell_m) {
    medium_Streak streak = medium_streak(position_m);
    return 1.2 * medium_ice_per_m(streak, medium_heads(streak, vec3(1.0)), 0.0, 0.0);
}

vec2 medium_sample(vec3 position_m, float footprint_m) {
    medium_Streak streak = medium_streak(position_m);
    vec4 small = medium_noise(u_grain_noise, 14.0 * (medium_to_noise * medium_upright_m(position_m) + medium_noise_offset.xyz));
    // Turbulence comes in patches. Where there is any, it kinks the strands and breaks them into tufts.
    float turbulence = ease(-1.0, 1.6, streak.eddies.r);
    streak.place.xy += (0.0009 + 0.0036 * turbulence) * small.ba;
    vec4 heads = medium_heads(streak, vec3(1.0));
    vec4 fine = medium_heads(streak, vec3(5.0, 11.0, 1.0));
    float fibres = 0.7 * fine.g + 0.4 * fine.r + 1.7 * (medium_threads(fine.b) + medium_threads(heads.b) - 0.6);
    float tufts = (0.8 * small.g + 0.4 * small.r) * (0.6 + 2.8 * turbulence);
    float resolved = medium_eddies.z * saturate(2.0 - footprint_m * medium_eddies.x * 200.0);
    return vec2(medium_ice_per_m(streak, heads, resolved * fibres, resolved * (0.42 + 0.58 * medium_tails.z) * tufts), 0.0);
}
