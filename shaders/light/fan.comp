// Gathers the light that has fanned out of the beam (see beam.glsl), from the shadows round each place.
#include "light/layers.glsl"
#include "light/fan.glsl"
#include "light/column.glsl"

layout(rgba16f) uniform writeonly image3D u_fan_out;
uniform sampler3D u_shadow;
uniform Lattice u_lattice;
uniform int u_level;
uniform int u_layer;

const int OWN_TAPS = 20;
const vec2 TAP_RADII = vec2(0.35, 12.0);  // in `fanning_m`; those between are spaced evenly in their logarithm
const float TAP_BLUR = 0.25;  // the least size of a tap's cells, as a share of its radius
const float LEAST_SLIDING_SINE = 0.4;  // of the key light's elevation; below it, taps would slide out of reach

Lattice lattice = hoisted(u_lattice);

// A cloud's fan is the wider the farther it has come. Each tap counts by how much of its own fan falls on the position.
vec2 own_fan(vec3 position_m) {
    float octaves = log2(TAP_RADII.y / TAP_RADII.x);
    vec2 sliding = u_key_direction.xy / max(u_key_direction.z, LEAST_SLIDING_SINE), fan = vec2(0.0);
    int tap = 0;
    do {
        float radius = TAP_RADII.x * exp2(octaves * (float(tap) + 0.5) / float(OWN_TAPS));
        vec3 aside_m = radius * lattice.fanning_m * across_beam(tap);
        // A tap slides along the beam to the position's height, or an even deck would gain light.
        vec3 tap_m = position_m + vec3(aside_m.xy - aside_m.z * sliding, 0.0);
        float kept = 1.0 / (1.0 + square(aside_m.z / (lattice.altitudes_m.y - lattice.altitudes_m.x)));  // in the layer
        float extent = max(lattice_extent(lattice, tap_m.xy), TAP_BLUR * radius * lattice.fanning_m / lattice.cascades.cell_m);
        float level = blended_level(lattice.cascades, extent);
        vec4 finer = shadow_texel(lattice, u_shadow, int(level), tap_m);
        Shadow shadow = as_shadow(mix(finer, shadow_texel(lattice, u_shadow, int(ceil(level)), tap_m), fract(level)));

        float near = near_share(lattice, shadow, 0.0), far = 1.0 - near;
        vec2 passed = vec2(partly(shadow.passed, far * lattice.transport / lattice.scaled), partly(shadow.passed, far));
        // Within a radius r lies r² / (r² + width²) of a fan.
        float squared_width = square(FAN_SLOPE * (1.0 - log(near + 1e-5)));
        vec2 within = 1.0 - squared_width / (vec2(square(radius), square(TAP_RADII.x)) + squared_width);
        fan += kept * max(passed - partly(shadow.core, far), 0.0) * within.x * (1.0 - within.x) / (1.0 - within.y);
    } while (++tap < OWN_TAPS);
    return fan * 2.0 * log(2.0) * octaves / float(OWN_TAPS);
}

void main() {
    ivec3 texel = own_column() + ivec3(0, 0, u_level * FAN_HEIGHTS);
    int level = texel.z / FAN_HEIGHTS, height = texel.z % FAN_HEIGHTS;
    vec2 side = 2.0 * (vec2(texel.xy) + 0.5) - fan_shift_cells(lattice, level);
    vec3 position_m = lattice_position_m(lattice, level, vec3(side, lattice.cells.y * float(height) / float(FAN_HEIGHTS - 1)));
    float others = 0.0;
#if MEDIUM_COUNT > 1
    others = fan_of_others(position_m, u_layer, lattice_cell_m(lattice, level).x);
#endif
    imageStore(u_fan_out, texel, vec4(own_fan(position_m), others, 0.0));
}
