// Sets up one level for the solve: how dense each cell is, how much of the beam it catches, and a first guess.
#include "common/filter.glsl"
#include "light/others.glsl"
#include "light/in_view.glsl"
#include "light/density_root.glsl"
#include "light/column.glsl"

layout(rgba16f) uniform writeonly image3D u_glow_out;
layout(rgba16f) uniform writeonly image3D u_caught_out;
layout(rg16f) uniform writeonly image3D u_spans_out;  // of each column: the slices to solve, from x up to y
uniform sampler3D u_glow;
uniform sampler3D u_shadow;
uniform sampler3D u_density;
uniform Lattice u_lattice;
uniform int u_level;
uniform int u_layer;
uniform bool u_solves_all;
uniform vec4 u_beam_fit;  // see passes/light/optics.py

const float EMPTY_DEPTH = 1e-4;  // across a cell; float16 holds little less
const float SOLVED_MARGIN_CELLS = 5.0;  // beyond the view; farther out, the coarser level's light stands
const float THICKEST_DEPTH = 12.0;  // keeps exponentials in range

Lattice lattice = hoisted(u_lattice);

// The mean of exp(-x) for x from 0 to each depth.
vec2 mean_transmittance(vec2 depth) {
    depth = max(depth, 1e-3);
    return (1.0 - exp(-depth)) / depth;
}

// A cell that is part cloud and part clear lets through more than its mean density would.
float clumped_depth(vec4 depths, float clump_slices) {
    float least = min(min(depths.x, depths.y), min(depths.z, depths.w));
    vec4 excess = (depths - least) * clump_slices;
    float mean = dot(excess, vec4(0.25));
    return least + (mean < 0.01 ? mean : -log(dot(exp(-excess), vec4(0.25)))) / clump_slices;
}

// The beam in one texel of the shadow volume, taking its optical depth to be linear there. In x, fading with the
// transport extinction; in y, with the scaled one; in z, what the diffuse light gains by the difference.
vec3 mean_beam(vec3 cell, float own_depth, vec3 cell_m, vec2 fan) {
    vec3 texel_m = cell_m / vec3(SHADOW_TEXELS, SHADOW_TEXELS, 1.0);
    vec2 toward = u_key_direction.xy / max(length(u_key_direction.xy), 1e-6);
    Shadow below = shadow_in_cell(lattice, u_shadow, u_level, cell - vec3(0.0, 0.0, 0.5));
    Shadow above = shadow_in_cell(lattice, u_shadow, u_level, cell + vec3(0.0, 0.0, 0.5));
    float ahead = shadow_in_cell(lattice, u_shadow, u_level, cell + vec3(toward / SHADOW_TEXELS, 0.0)).depth;
    Shadow least = below.depth < above.depth ? below : above;
    float upright = abs(below.depth - above.depth);
    float sideways = clamp(below.depth + above.depth - 2.0 * ahead, 0.0, own_depth * texel_m.x / texel_m.z);
    float entry_depth = max(least.depth - 0.5 * sideways, 0.0), near = near_share(lattice, least, 0.0);
    vec2 arriving = partly(least.core, (1.0 - near) * entry_depth / (least.depth + 1e-6)) + fan;
    vec2 fading = vec2(lattice.transport, lattice.scaled);
    vec2 beam = arriving * exp(-fading * near * entry_depth) * mean_transmittance(fading * upright) * mean_transmittance(fading * sideways);

    // Eddington's solution differs from the evenly scattering one by 3 cos² of the beam's angle to the cloud's face
    // times this difference; the fit refines that.
    float steepness = saturate(own_depth / max(length(vec2(upright, sideways * texel_m.z / texel_m.x)), 1e-6));
    // Much of a grazing beam skims off a deck in a narrow fan, which twelve directions cannot hold.
    float kept = 1.0 - u_beam_fit.z * exp(-square(max(steepness, abs(u_key_direction.z)) / u_beam_fit.w));
    return kept * vec3(beam, (u_beam_fit.x + u_beam_fit.y * square(steepness)) * (beam.x - beam.y));
}

// The optical depth across a slice, in each of a cell's four texels.
vec4 texel_depths(ivec3 cell) {
    vec4 depths;
    for (int part = 0; part < 4; part++) {
        ivec3 finer = ivec3(2 * cell.xy + ivec2(part & 1, part >> 1), cell.z);
        depths[part] = from_stored_density(texelFetch(u_density, finer, 0).r);
    }
    return depths;
}

// Clears a column, and gives the slices that hold cloud: from x up to y.
ivec2 cleared_span(ivec2 column, int slices) {
    ivec2 span = ivec2(slices, 0);
    int slice = 0;
    do {
        ivec3 texel = ivec3(column, u_level * slices + slice);
        bool has_cloud = lattice.transport * dot(texel_depths(texel), vec4(0.25)) > EMPTY_DEPTH;
        span = has_cloud ? ivec2(min(span.x, slice), slice + 1) : span;
        imageStore(u_caught_out, texel, vec4(0.0));
        imageStore(u_glow_out, texel, vec4(0.0));
    } while (++slice < slices);
    return span;
}

void main() {
    ivec2 column = own_column().xy;
    int slices = int(lattice.cells.y);
    vec3 cell_m = lattice_cell_m(lattice, u_level);
    float clump_slices = 0.5 * min(cell_m.x / cell_m.z, 0.5 * lattice.cells.y);
    int coarser = min(u_level + 1, int(lattice.cascades.levels) - 1);
    ivec2 span = cleared_span(column, slices);
    int slice = min(span.x, span.y);
    do {
        ivec3 texel = ivec3(column, u_level * slices + slice);
        vec3 cell = vec3(column, slice) + 0.5;
        vec4 depths = texel_depths(texel);
        float depth = min(clumped_depth(lattice.transport * depths, clump_slices), THICKEST_DEPTH);
        depth = depth > EMPTY_DEPTH ? depth : 0.0;

        vec2 fan = read_fan(lattice, u_level, cell).own;
        vec3 caught = vec3(0.0);
        int part = 0;
        do {
            vec3 middle = cell + vec3(vec2(part & 1, part >> 1) - 0.5, 0.0) / SHADOW_TEXELS;
            caught += 0.25 * lattice.transport * depths.x * mean_beam(middle, depths.x, cell_m, fan);
            depths = depths.yzwx;
        } while (++part < 4 && depth > 0.0);

        vec3 position_m = lattice_position_m(lattice, u_level, cell);
        float lit = unshaded_by_others(lattice, u_level, position_m, u_layer);
        caught *= depth > 0.0 ? lit * luminance(key_light(position_m)) / (4.0 * PI) : 0.0;
        imageStore(u_caught_out, texel, vec4(caught, 0.0));

        vec3 coarser_cell = lattice_cell(lattice, coarser, position_m);
        vec4 guess = fine_fetch(u_glow, middles_place(lattice, coarser, coarser_cell));
        vec3 glow = coarser > u_level ? guess.rgb / max(guess.a, 1e-6) : vec3(0.0);
        imageStore(u_glow_out, texel, depth * vec4(glow, 1.0));
    } while (++slice < span.y);

    vec2 place_m = lattice_position_m(lattice, u_level, vec3(column, 0.0)).xy;
    bool is_solved = u_solves_all || outside_view_m(place_m) < SOLVED_MARGIN_CELLS * cell_m.x;
    imageStore(u_spans_out, ivec3(column, u_level), vec4(is_solved ? span : ivec2(slices, 0), 0.0, 0.0));
}
