// As source.glsl, for a medium that is even, and so solved exactly. Under a very low sun the lattice takes over.
#include "light/closure.glsl"
#include "light/slab_diffuse.glsl"

uniform float u_scaled_albedo;
uniform sampler2D u_slab_phase;
uniform float u_slab_scaled;
uniform float u_slab_albedo;

vec3 slab_source(Point point) {
    vec3 position_m = point.position_m;
    int level = level_at(point);
    Ray to_key = Ray(position_m, local_direction(u_key_direction, position_m.xy));
    float depth = u_medium_max_extinction_per_m * distance_out_of(u_lattice, to_key);
    float beam = exp(-u_slab_scaled * depth);
    beam *= MEDIUM_COUNT > 1 || HAS_TERRAIN == 1 ? textureLod(u_ambient_flow, field_place(level, position_m), 0.0).a : 1.0;
    float phase = beam_phase(u_slab_phase, dot(point.direction, u_key_direction), depth + point.depth);
    vec3 diffuse = slab_diffuse(u_lattice, level, position_m, point.direction);
    return u_slab_albedo * max(diffuse + key_light(position_m) * beam * phase, 0.0);
}

float cloud_scaled_fraction() { return mix(u_lattice.scaled, u_slab_scaled, u_slab_share); }

vec3 cloud_source(Point point) {
    float exact_share = u_slab_share * u_slab_scaled / cloud_scaled_fraction();  // of the extinction
    vec3 exact = slab_source(point);
    if (u_slab_share == 1.0) return exact;
    return mix(u_scaled_albedo * closed_radiance(sight(point)), exact, exact_share);
}
