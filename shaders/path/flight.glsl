// Null-collision tracking through all the media at once (decomposition tracking, Kutz et al. 2017). Each medium
// proposes a collision from its own majorant, and the nearest proposal is tested against the true extinction.
#include "common/math.glsl"
#include "common/planet.glsl"
#include "view/camera.glsl"
#include "path/random.glsl"

// A bound on the extinction along a ray: none before `from_m`, and at most `majorant_per_m` until `to_m`.
struct Bound {
    float from_m;
    float to_m;
    float majorant_per_m;
};

struct Flight {
    Ray ray;  // from where the flight has got to, against the horizon there
    float pace;  // above 1 adds null collisions, which smooths an estimate of transmittance
    vec2 scaled;  // which of a medium's two peaks is left out of the majorant
    vec2 shading_m;  // for a shadow ray: where it began, and the farthest that a layer may begin and still shade it
};

const vec2 WHOLE = vec2(0.0), WITHOUT_PEAK = vec2(1.0, 0.0), BLUNTED = vec2(0.0, 1.0);
const vec2 NO_SHADOW_RAY = vec2(NO_HIT_M);

struct Proposal {
    float distance_m;  // NO_HIT_M if there is no more cloud ahead
    float rate_per_m;  // at which it was drawn; 0 if it only marks the end of a bound
    int medium;
};

// What lies at a proposal.
struct Collision {
    float chance;  // that it is real
    vec2 peaks;  // of its medium
};

// Of each medium: a distance, and the share of its majorant that holds within it.
struct Clearances {
    vec2 rooms[MEDIUM_COUNT];
};

Clearances no_clearances() {
    Clearances clearances;
    #each clearances.rooms[MEDIUM_INDEX] = vec2(0.0);
    return clearances;
}

float beyond_gap_m(float at_m, vec2 gap_m) { return at_m >= gap_m.x && at_m < gap_m.y ? gap_m.y : at_m; }

#each #include "path/medium.glsl"

Proposal propose(Flight flight, Clearances clearances, inout uint stream) {
    Proposal nearest = Proposal(NO_HIT_M, 0.0, 0);
    #each medium_propose(nearest, flight, clearances.rooms[MEDIUM_INDEX], next_random(stream));
    // A step that float32 would round away could repeat for ever.
    nearest.distance_m = max(nearest.distance_m, 2e-7 * dot(abs(flight.ray.origin_m), abs(flight.ray.direction)));
    return nearest;
}

Collision examine(Proposal proposal, vec3 position_m, float footprint_m, out Clearances clearances) {
    Collision collision = Collision(0.0, vec2(0.0));
    #each clearances.rooms[MEDIUM_INDEX] = medium_examine(collision, proposal, position_m, footprint_m);
    return collision;
}

// Ratio tracking takes its expected share of the transmittance at every proposal. Below `least`, smoothness is not
// worth more steps, and it takes all or nothing: delta tracking.
float transmittance_taken(float transmittance, float least, float chance, float random) {
    return transmittance * (transmittance > least ? min(chance, 1.0) : float(random < chance));
}
