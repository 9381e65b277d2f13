// Cirrus: ice that is made in small heads, and falls from them through a sheared, weakly stirred wind.
// A position is traced back up its fall streak to where its ice began, and has what the heads made there.
// Heads stand in rows, so their ice hangs in thin curtains. A ray crosses few, and so their fibres do not blur.
// There are two tiers of heads, whose streaks cross.
#include "media/plan/read.glsl"
#include "media/detail.glsl"

// For each tier, how far its ice has drifted: in proportion to the fall, and to its square. In metres at the bottom.
uniform vec4 u_medium_drifts_m[2];
uniform vec4 u_medium_head_frames[2];  // the matrix from metres to the heads' noise, whose rows lie across the wind
uniform vec4 u_medium_head_places[2];  // that noise's offset, and its third coordinate, which is time
uniform vec3 u_medium_ice;  // how far eddies carry it, in metres; the heads' strength; the veil's strength
uniform vec4 u_medium_tails;  // how far the shortest fall; how much farther strong ones; the tufts' strength; density

vec4 medium_drifts_m[2] = vec4[](HOIST(u_medium_drifts_m[0]), HOIST(u_medium_drifts_m[1]));
vec4 medium_head_frames[2] = vec4[](HOIST(u_medium_head_frames[0]), HOIST(u_medium_head_frames[1]));
vec4 medium_head_places[2] = vec4[](HOIST(u_medium_head_places[0]), HOIST(u_medium_head_places[1]));
vec3 medium_ice = HOIST(u_medium_ice);
vec4 medium_tails = HOIST(u_medium_tails);

#if MEDIUM_LOOPS
uniform vec3 u_medium_head_shifts[2];  // to where the heads were one loop earlier
uniform vec2 u_medium_loop_weights;
#endif

const float MEDIUM_LOWER_TIER = 0.48;  // of the layer's thickness
const float MEDIUM_TIER_GAP = 3.5;  // by which a tier's level falls in the other's regions
const float MEDIUM_NO_ICE = -3.2;  // the level at which no head makes any
const float MEDIUM_HEAD_FALL = 0.17, MEDIUM_COMBING_FALL = 0.18;  // in a tier's thickness
// Periods of the heads' noise in one of the rows': along the wind, across it, and in time. Whole, so that all wrap together.
const vec3 MEDIUM_CLUMPS = vec3(1.0, 3.0, 1.0), MEDIUM_FIBRES = vec3(2.0, 25.0, 1.0), MEDIUM_FINEST_FIBRES = vec3(5.0, 67.0, 3.0);
const float MEDIUM_TUFTS = 15.0;  // periods of the grain in one of the eddies
const vec2 MEDIUM_KINKS = vec2(0.009, 0.0018);  // in periods of the rows
const float MEDIUM_FIBRE_CHANGE = 0.12;  // over the whole fall, in periods
const vec2 MEDIUM_CLUMPING = vec2(0.42, 0.56);  // by lobes and by rags
const vec2 MEDIUM_HEAD_PATTERN = vec2(0.56, 0.96), MEDIUM_TAIL_PATTERN = vec2(0.8, 0.68);  // the contrast of fibres and tufts
const float MEDIUM_PATTERN_GAIN = 1.8;  // of the mean ice, since the pattern is in an exponent
const float MEDIUM_CURTAIN_ICE = 5.8;
const float MEDIUM_CURTAIN_WIDTH = 0.1;  // in deviations of the rows' noise
const float MEDIUM_CURTAIN_PEAK = 0.69, MEDIUM_MEAN_CURTAIN = 0.078;
const vec3 MEDIUM_FOLDS = vec3(0.085, 0.03, 0.04);  // of a curtain: by clumps, fibres and tufts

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
float medium_ice_per_m(medium_Streak streak, vec4 clumps, float curtain, float fibres, float tufts) {
    float made = streak.plan.z + medium_ice.y * dot(MEDIUM_CLUMPING, clumps.rg);
    float below_head = streak.fallen - MEDIUM_HEAD_FALL - 0.055 * clamp(clumps.a + 0.4 * streak.eddies.g, -2.0, 2.0);
    // A head is a turbulent tuft. Its ice is combed into fibres as it falls, and farther down these blur and evaporate.
    float combed = ease(0.0, MEDIUM_COMBING_FALL, below_head);
    float pattern = dot(mix(MEDIUM_HEAD_PATTERN, MEDIUM_TAIL_PATTERN * vec2(1.0 - 0.3 * streak.fallen, 1.0), combed), vec2(fibres, tufts));
    // Strong heads make large crystals, which fall farther.
    float reach = medium_tails.x + medium_tails.y * clamp(made + 0.9 * fibres + 1.0, 0.0, 4.0);
    float tail = exp(-max(below_head, 0.0) / reach) * ease(1.0, 0.5, streak.fallen);
    float profile = ease(-0.07, 0.08, below_head + 0.03 * tufts + 0.01 * fibres) * tail;
    float strands = square(max(made + 0.6 + 0.4 * pattern, 0.0)) / (1.0 + 0.3 * max(made, 0.0)) * exp(0.4 * streak.eddies.g);
    float veil = medium_ice.z * ease(MEDIUM_NO_ICE - 1.0, 1.0, made);
    float ice = (MEDIUM_CURTAIN_ICE * curtain * strands + (1.0 + 3.0 * curtain) * veil) * exp(0.72 * pattern);
    ice *= medium_tails.w * profile * ease(MEDIUM_NO_ICE, MEDIUM_NO_ICE + 1.5, streak.plan.z);
    return medium_extinction_per_m * ice / (1.0 + ice);
}

// `line` is a noise that is 0 along a row of heads. The curtain thickens as it falls, and holds no more ice for that.
float medium_curtain(medium_Streak streak, float line) {
    float spread = 1.0 + streak.fallen;
    return MEDIUM_CURTAIN_PEAK / ((1.0 + square(line / (MEDIUM_CURTAIN_WIDTH * spread))) * spread);
}

float medium_clearance_m(vec3 position_m) { return 0.0; }

float medium_mean_extinction(vec3 position_m, float cell_m) {
    medium_Streak streak = medium_streak(position_m);
    return MEDIUM_PATTERN_GAIN * medium_ice_per_m(streak, medium_heads(streak, MEDIUM_CLUMPS), MEDIUM_MEAN_CURTAIN, 0.0, 0.0);
}

vec2 medium_sample(vec3 position_m, float footprint_m) {
    medium_Streak streak = medium_streak(position_m);
    vec4 small = medium_noise(u_grain_noise, MEDIUM_TUFTS * (medium_to_noise * medium_upright_m(position_m) + medium_noise_offset.xyz));
    // Turbulence comes in patches, most of all at the heads. It kinks the strands and breaks them into tufts.
    float turbulence = ease(-0.8, 1.4, streak.eddies.r + 1.0 - 2.0 * streak.fallen);
    streak.place.xy += MEDIUM_KINKS * (0.14 + turbulence) * small.ba;
    vec4 clumps = medium_heads(streak, MEDIUM_CLUMPS);
    float line = medium_heads(streak, vec3(1.0)).b;
    streak.place.z += MEDIUM_FIBRE_CHANGE * streak.fallen;
    vec4 fine = medium_heads(streak, MEDIUM_FIBRES);
    float fibres = 0.6 * fine.g + 0.25 * fine.r + 0.3 * medium_heads(streak, MEDIUM_FINEST_FIBRES).g;
    float tufts = (0.6 * small.g + 0.3 * small.r) * (0.55 + 1.6 * turbulence);
    float resolved = medium_eddies.z * saturate(2.0 - footprint_m * medium_eddies.x * 200.0);
    float curtain = medium_curtain(streak, line + dot(MEDIUM_FOLDS, vec3(clumps.g, fine.g, turbulence * small.g)));
    return vec2(medium_ice_per_m(streak, clumps, curtain, resolved * fibres, resolved * (0.42 + 0.58 * medium_tails.z) * tufts), 0.0);
}
