// The light that one medium scatters toward the camera: the beam, traced in full detail, and the solved diffuse field.
#include "media/medium.glsl"
#include "light/beam.glsl"
#include "light/lobe.glsl"
#include "light/relief.glsl"
#include "light/slab_diffuse.glsl"
#include "light/tint.glsl"
#include "air/key_light.glsl"

uniform Lattice u_lattice;
uniform sampler3D u_shadow;
uniform sampler3D u_mean_radiance;
uniform sampler3D u_flow;
uniform sampler3D u_unshaded;
uniform sampler2D u_beam_phase;  // see passes/light/optics.py
uniform vec2 u_beam_phase_scale;  // from optical depth to the table's, and from its logarithm to a coordinate
uniform float u_scaled_albedo;
uniform float u_scaled_mean_cosine;

const float SHALLOW_OPACITY = 0.5;  // nearer the camera than this the beam gets three steps, and deeper two
const float NEAR_TEXELS = 3.0;  // of the shadow volume: how far the beam is traced through the medium itself

float depth_to_key(vec3 position_m, vec3 cell_m, int level, float footprint_m, float steps) {
    Ray ray = Ray(position_m, local_direction(u_key_direction, position_m.xy));
    vec3 texel_m = cell_m / vec3(SHADOW_TEXELS, SHADOW_TEXELS, 1.0);
    float near_m = min(NEAR_TEXELS / length(ray.direction / texel_m), distance_out_of(u_lattice, ray));
    float depth = 0.0;
    float taken = 0.0;
    do {
        vec2 ends_m = near_m * vec2(square(taken), square(taken + 1.0)) / square(steps);
        float extinction_per_m = medium_bulk_extinction(ray_point(ray, 0.5 * (ends_m.x + ends_m.y)), footprint_m);
        depth += extinction_per_m * (ends_m.y - ends_m.x);
    } while (++taken < steps);

    // Within cloud it is the depth that varies evenly.
    vec2 beyond = read_shadow(u_lattice, u_shadow, level, ray_point(ray, near_m));
    float within = square(saturate(depth / max(near_m * u_medium_max_extinction_per_m, 1e-12)));
    return depth + mix(edge_keeping_depth(u_lattice, beyond), beyond.x, within);
}

float beam_phase(sampler2D table, float cosine, float depth) {
    vec2 size = vec2(textureSize(table, 0));
    float depth_unit = log2(1.0 + depth * u_beam_phase_scale.x) * u_beam_phase_scale.y;
    vec2 unit = vec2(sqrt(sqrt(saturate(0.5 - 0.5 * cosine))), depth_unit);
    return textureLod(table, (0.5 + unit * (size - 1.0)) / size, 0.0).r;
}

vec3 field_place(int level, vec3 position_m) {
    return faces_place(u_lattice, level, lattice_cell(u_lattice, level, position_m) + vec3(0.5, 0.5, 0.0));
}

vec3 lattice_source(vec3 position_m, vec3 direction, float view_depth, float footprint_m, vec2 random) {
    float extent = lattice_extent(u_lattice, position_m.xy);
    int level = int(blended_level(u_lattice.cascades, extent) + 0.999 * random.y);
    vec3 place = field_place(level, position_m);
    vec4 mean = textureLod(u_mean_radiance, place, 0.0);
    vec4 flow = textureLod(u_flow, place, 0.0);

    // Unlike the level's own, this size grows smoothly with distance.
    vec3 cell_m = lattice_cell_m(u_lattice, 0) * vec3(vec2(max(1.0, 1.4 * extent)), 1.0);
    float view_opacity = 1.0 - exp(-u_lattice.scaled * view_depth);
    float depth = depth_to_key(position_m, cell_m, level, footprint_m, view_opacity < SHALLOW_OPACITY ? 3.0 : 2.0);
    vec3 key = key_light(position_m);
    vec3 tint = key_tint(key);
    key *= MEDIUM_COUNT > 1 || HAS_TERRAIN == 1 ? textureLod(u_unshaded, place, 0.0).r : 1.0;
    float beam = exp(-u_lattice.scaled * depth);
    vec3 diffuse = mean.rgb + mean.a * tint + flow.a / (4.0 * PI) * key * beam;
    diffuse *= 1.0 - 3.0 * u_scaled_mean_cosine * dot(flow.xyz, direction);
#if HAS_RELIEF
    // The side goes by depth and not by chance, which would add noise.
    float side = fract(2.0 * view_opacity) < 0.5 ? -1.0 : 1.0;
    diffuse *= shade_relief(u_lattice, level, cell_m, position_m, flow.xyz, footprint_m, side);
#endif
    float phase = beam_phase(u_beam_phase, dot(direction, u_key_direction), depth + view_depth);
#if IS_GRID
    float peak = 1.0 - u_lattice.scaled;
    float cell_depth = u_lattice.transport * medium_extinction(position_m, footprint_m) * cell_m.x;
    phase += beam_lobe(peak, dot(direction, u_key_direction), depth + view_depth, cell_depth);
    diffuse += (mean.a * tint + flow.a / (4.0 * PI) * key * beam) * diffuse_lobe(peak, flow.xyz, direction, beam);
#endif
    return u_scaled_albedo * max(diffuse + key * beam * phase, 0.0);
}

#if IS_SLAB
uniform sampler2D u_slab_phase;
uniform float u_slab_scaled;
uniform float u_slab_albedo;

vec3 slab_source(vec3 position_m, vec3 direction, float view_depth, vec2 random) {
    int level = int(blended_level(u_lattice.cascades, lattice_extent(u_lattice, position_m.xy)) + 0.999 * random.y);
    Ray to_key = Ray(position_m, local_direction(u_key_direction, position_m.xy));
    float depth = u_medium_max_extinction_per_m * distance_out_of(u_lattice, to_key);
    float beam = exp(-u_slab_scaled * depth);
    beam *= MEDIUM_COUNT > 1 || HAS_TERRAIN == 1 ? textureLod(u_unshaded, field_place(level, position_m), 0.0).r : 1.0;
    float phase = beam_phase(u_slab_phase, dot(direction, u_key_direction), depth + view_depth);
    vec3 diffuse = slab_diffuse(u_lattice, level, position_m, direction);
    return u_slab_albedo * max(diffuse + key_light(position_m) * beam * phase, 0.0);
}
#endif

// The march multiplies the extinction by this: light in the forward peak counts as unscattered.
float cloud_scaled_fraction() {
#if IS_SLAB
    return mix(u_lattice.scaled, u_slab_scaled, u_slab_share);
#else
    return u_lattice.scaled;
#endif
}

// Radiance added per unit of scaled opacity. `view_depth` is the true optical depth from the camera.
vec3 cloud_source(vec3 position_m, vec3 direction, float view_depth, float footprint_m, vec2 random) {
#if IS_SLAB
    float exact_share = u_slab_share * u_slab_scaled / cloud_scaled_fraction();  // of the extinction
    vec3 exact = slab_source(position_m, direction, view_depth, random);
    if (u_slab_share == 1.0) return exact;
    return mix(lattice_source(position_m, direction, view_depth, footprint_m, random), exact, exact_share);
#else
    return lattice_source(position_m, direction, view_depth, footprint_m, random);
#endif
}
