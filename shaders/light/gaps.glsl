// The diffuse light in the gaps between layers, from couple.comp. Gap 0 is below the lowest layer.
#include "common/filter.glsl"
#include "light/lattice.glsl"
#include "air/key_light.glsl"

uniform int u_layer;
uniform Cascades u_gap_cascades;
uniform sampler3D u_downwelling;  // radiance beyond what the clear sky gives; in a, the share of the sky that is left
uniform sampler3D u_upwelling;  // radiance; in a, the share of the key light that has fanned out from the clouds above

vec4 read_gap(sampler3D gaps, vec2 position_m, float gap) {
    float level = blended_level(u_gap_cascades, cascade_extent(u_gap_cascades, position_m));
    vec4 read[2];
    for (int i = 0; i < 2; i++) {
        int whole = int(i == 0 ? level : ceil(level));
        vec2 side = cascade_cell(u_gap_cascades, whole, position_m) / float(GAP_CELLS);
        // In a slice's very middle: under a thick deck there is less light than any share of the next gap's.
        float slice = float(whole * (MEDIUM_COUNT + 1)) + gap + 0.5;
        read[i] = fine_fetch(gaps, vec3(side, slice / (float(MEDIUM_COUNT + 1) * u_gap_cascades.levels)));
    }
    return mix(read[0], read[1], fract(level));
}

// The mean radiance from above. A fractional gap is within a layer.
vec3 downwelling(vec3 position_m, float gap) {
    vec4 light = read_gap(u_downwelling, position_m.xy, gap);
    return max(light.rgb + light.a * sky_irradiance(position_m.z) / PI, 0.0);
}
