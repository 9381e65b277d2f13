// Reads a layer's envelope; see column.glsl.
#include "common/cascades.glsl"

uniform sampler3D u_medium_envelope;
uniform Cascades u_medium_cascades;
uniform vec2 u_medium_lean;  // metres sideways for each metre above the base
uniform vec2 u_medium_envelope_m;  // its base and thickness

Cascades medium_cascades = Cascades(
    HOIST(u_medium_cascades.camera_cells), HOIST(u_medium_cascades.corner_cells),
    HOIST(u_medium_cascades.inverse_reach_per_m), HOIST(u_medium_cascades.cell_m), float(MEDIUM_LEVELS));
vec2 medium_lean = HOIST(u_medium_lean);
float medium_base_m = HOIST(u_medium_envelope_m.x);
float medium_thickness_m = HOIST(u_medium_envelope_m.y);

// The depth inside the envelope in metres, and the raggedness.
vec2 medium_envelope(vec3 position_m) {
    float height_m = position_m.z - medium_base_m;
    vec2 upright_m = position_m.xy - medium_lean * height_m;
    int level = cascade_level(medium_cascades, cascade_extent(medium_cascades, upright_m));
    float slice = saturate(height_m / medium_thickness_m) * float(MEDIUM_SLICES - 1) + 0.5;
    vec3 texel = vec3(cascade_cell(medium_cascades, level, upright_m), float(level * MEDIUM_SLICES) + slice);
    return textureLod(u_medium_envelope, texel / vec3(MEDIUM_CELLS, MEDIUM_CELLS, MEDIUM_LEVELS * MEDIUM_SLICES), 0.0).rg;
}
