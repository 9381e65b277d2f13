// Cuts a ray's opacity into a few shares as the march goes on, and notes a point at random in each. Light, which costs
// far more than density, is worked out at those points alone.
//
// The shares are even, but where clear air parts two clouds a share ends early and the rest are laid out anew. So a
// thin wisp before a bright cloud counts for just what it hides, and leaves no speckle. If the last share is cut
// short, one more is taken.
#include "common/hash.glsl"

const vec4 SHARE_NUMBERS = vec4(0.0, 1.0, 2.0, 3.0);
const float LAST_SHARE = float(SHARES - 1);
const float PARTING_RATIO = 1.1;  // of the distances on either side of the clear air
const float LEAST_SHARE = 0.004;

// Depths are optical, with the scaled extinction.
struct Shares {
    vec4 ends;  // as opacities
    vec4 wanted;  // the opacity at each one's point; negative once a spare has taken its place
    vec4 distances_m;  // of the points; until the shares are closed, of the steps in which they lie
    vec4 depths;
    vec4 extinctions_per_m;
    // A share may end before its point is reached. So a spare is kept, which is always anywhere in the opacity that
    // the present share has so far, with even chances (reservoir sampling).
    vec3 spare;  // distance, depth, extinction
    uint spare_dice;  // integers, so that every machine throws the same
    float opacity;
    float last_m;  // at which there was cloud
};

vec4 share_starts(vec4 ends) { return vec4(0.0, ends.xyz); }

Shares no_shares(float start_m, vec2 random) {
    vec4 ends = (SHARE_NUMBERS + 1.0) / float(SHARES);
    vec4 wanted = mix(share_starts(ends), ends, random.x);
    return Shares(ends, wanted, vec4(start_m), vec4(0.0), vec4(0.0), vec3(start_m, 0.0, 0.0), hash(uint(4096.0 * random.y)), 0.0, 0.0);
}

float present_start(Shares shares, float opacity) {
    vec4 passed = shares.ends * step(shares.ends, vec4(opacity));
    return max(max(passed.x, passed.y), passed.z);
}

void take_spare(inout Shares shares, bvec4 which) {
    shares.distances_m = mix(shares.distances_m, shares.spare.xxxx, which);
    shares.depths = mix(shares.depths, shares.spare.yyyy, which);
    shares.extinctions_per_m = mix(shares.extinctions_per_m, shares.spare.zzzz, which);
}

// Adds a step that begins at that distance and depth.
void add_step(inout Shares shares, float from_m, float step_m, float depth, float extinction_per_m, float random) {
    float before = shares.opacity;
    float present = dot(step(shares.ends, vec4(before)), vec4(1.0));
    bool parts = extinction_per_m > 0.0 && from_m > PARTING_RATIO * shares.last_m && present <= LAST_SHARE
        && before - present_start(shares, before) > LEAST_SHARE;
    vec4 later = parts ? SHARE_NUMBERS - present : vec4(-1.0);
    vec4 ends = before + (1.0 - before) * later / max(LAST_SHARE - present, 1.0);
    bvec4 is_missed = greaterThan(shares.wanted * vec4(equal(later, vec4(0.0))), vec4(before));
    take_spare(shares, is_missed);
    shares.wanted = mix(shares.wanted, vec4(-1.0), is_missed);
    shares.ends = mix(shares.ends, ends, greaterThanEqual(later, vec4(0.0)));
    shares.wanted = mix(shares.wanted, mix(share_starts(ends), ends, random), greaterThan(later, vec4(0.0)));
    shares.last_m = extinction_per_m > 0.0 ? from_m + step_m : shares.last_m;

    shares.opacity = max(1.0 - exp(-depth - extinction_per_m * step_m), before);
    float added = extinction_per_m > 0.0 ? shares.opacity - before : 0.0;
    bvec4 is_open = greaterThanEqual(shares.wanted, vec4(before));
    shares.distances_m = mix(shares.distances_m, vec4(from_m), is_open);
    shares.depths = mix(shares.depths, vec4(depth), is_open);
    shares.extinctions_per_m = mix(shares.extinctions_per_m, vec4(extinction_per_m), is_open);

    float in_share = shares.opacity - present_start(shares, shares.opacity);
    shares.spare_dice = added > 0.0 ? shares.spare_dice * 747796405u + 2891336453u : shares.spare_dice;
    bool is_taken = float(int(shares.spare_dice >> 8u)) * in_share < added * 16777216.0;
    float spare_m = step_m * (1.0 - random * min(in_share / (added + 1e-20), 1.0));
    shares.spare = is_taken ? vec3(from_m + spare_m, depth + spare_m * extinction_per_m, extinction_per_m) : shares.spare;
}

// When the march is over.
void close_shares(inout Shares shares) {
    vec4 further = max(-log(max(1.0 - shares.wanted, 1e-3)) - shares.depths, 0.0) * step(0.0, shares.wanted);
    shares.distances_m += further / max(shares.extinctions_per_m, 1e-12);
    shares.depths += further;
    take_spare(shares, greaterThanEqual(shares.wanted, vec4(shares.opacity)));
    shares.distances_m = min(shares.distances_m, 1e6);
}

// How much of the ray's whole opacity each point stands for.
vec4 share_sizes(Shares shares, float opacity) { return min(shares.ends, opacity) - min(share_starts(shares.ends), opacity); }
