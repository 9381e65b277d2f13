// Densities from a file, filling a box.
#include "noise/volumes.glsl"

uniform sampler3D u_medium_densities;  // as fractions of the greatest
uniform sampler3D u_medium_summary;  // of each block of cells: its mean density, and how many blocks around are clear
uniform float u_medium_block_m;  // the shortest edge of a block
uniform float u_medium_block_width_m;
uniform vec3 u_medium_per_m;  // one over the box's edges

vec3 medium_corner_m = HOIST(vec3(u_medium_box_m.xy, u_medium_altitudes_m.x));
vec3 medium_per_m = HOIST(u_medium_per_m);
float medium_extinction_per_m = HOIST(u_medium_max_extinction_per_m);

vec3 medium_place(vec3 position_m) { return (position_m - medium_corner_m) * medium_per_m; }

#if MEDIUM_DETAIL
uniform vec3 u_medium_noise_periods;  // across the box
uniform float u_medium_carving;  // the density below which noise can clear the cloud

// Cloud thinner than a billowy threshold is cut away, which sharpens the edge and leaves the core alone.
float medium_carved(float density, vec3 place) {
    vec3 in_noise = place * u_medium_noise_periods;
    float billows = 0.75 * textureLod(u_noise, in_noise, 0.0).r
        + 0.25 * textureLod(u_noise, 4.3 * in_noise.yzx, 0.0).r;
    return density * saturate(8.0 * (density / max(u_medium_carving, 1e-9) - saturate(2.1 - 3.2 * billows)));
}
#else
float medium_carved(float density, vec3 place) { return density; }
#endif

float medium_read(sampler3D densities, vec3 place) {
    float density = medium_carved(textureLod(densities, place, 0.0).r, place);
    return place == clamp(place, 0.0, 1.0) ? density * medium_extinction_per_m : 0.0;
}

float medium_clearance_m(vec3 position_m) {
    return textureLod(u_medium_summary, medium_place(position_m), 0.0).g * u_medium_block_m;
}

float medium_mean_extinction(vec3 position_m, float cell_m) {
    vec3 place = medium_place(position_m);
    return cell_m < u_medium_block_width_m ? medium_read(u_medium_densities, place) : medium_read(u_medium_summary, place);
}

vec2 medium_sample(vec3 position_m, float footprint_m) {
    return vec2(medium_read(u_medium_densities, medium_place(position_m)), medium_clearance_m(position_m));
}
