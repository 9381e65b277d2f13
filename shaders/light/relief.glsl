// Gives billows in the shade their form. Diffuse light fades along its flow in proportion to the cloud that it crosses,
// so a point is darker if there is more cloud upstream of it than the lattice saw, and brighter if there is more
// downstream to hold the light back. Even light, and cloud that the lattice resolves, are left as they are.
#include "media/medium.glsl"
#include "light/lattice.glsl"

uniform sampler3D u_glow;

// Fudge factors, by eye within the error that the path tracer allows.
const float RELIEF_CELLS = 0.45;  // how far each way the cloud is sampled
const float RELIEF_PATHS = 1.8;  // but no more than this many transport free paths
const float RELIEF_GAIN = 1.5;
const float WEAK_FLOW = 0.04;  // flux over fluence, at which the effect is halved

// Each call looks one way, up- or downstream; the points of one ray take turns.
float shade_relief(Lattice lattice, int level, vec3 cell_m, vec3 position_m, vec3 flow, float footprint_m, float side) {
    float strength = length(flow) + 1e-9;
    float free_path_m = 1.0 / (lattice.transport * u_medium_max_extinction_per_m + 1e-9);
    float reach_m = min(RELIEF_CELLS * strength / (length(flow / cell_m) + 1e-12), RELIEF_PATHS * free_path_m);
    vec3 at_m = position_m + side * reach_m / strength * flow;
    at_m.z = clamp(at_m.z, lattice.altitudes_m.x, lattice.altitudes_m.y);
    float seen = textureLod(u_glow, middles_place(lattice, level, lattice_cell(lattice, level, at_m)), 0.0).a;
    float excess = reach_m * (lattice.transport * medium_bulk_extinction(at_m, footprint_m) - seen / cell_m.z);
    float change = side * RELIEF_GAIN * strength / (strength + WEAK_FLOW) * excess;
    return 1.0 + change / (1.0 + abs(change));
}
