// Towers stand in masses, which a plan keeps or drops whole: wear that changed across one would plane its flank and
// leave spires. library/territories.py has the ground that each holds on the first tile.
#include "media/plan/growth.glsl"

#if MEDIUM_HAS_MASSES
uniform sampler3D u_territories;  // how far beyond each one's border, in tiles
uniform vec2 u_territory_centres[TERRITORIES];
uniform vec4 u_mass_frame;  // from metres to tiles
uniform vec4 u_mass_offsets;  // of the tile; and of the tile as it was one loop earlier
uniform float u_mass_echo;  // the weight of that

const float MASS_DECISIVENESS = 3.0;
const float MASS_SLOPE = 0.4;  // of the wear beyond a border

float mass_favour(vec2 centre_m, float amount);

// `warp_m` is by how much the tile is read aside.
float growth_of_masses(vec2 position_m, vec2 warp_m, vec2 offset) {
    mat2 to_tile = mat2(u_mass_frame), to_ground = inverse(to_tile);
    vec2 on_tile = to_tile * (position_m + warp_m) + offset;
    float tile_widths = sqrt(abs(determinant(to_ground))) / u_size_m, growth = 1.5 * WORN_AWAY;
    for (int mass = 0; mass < TERRITORIES; mass++) {
        vec2 toward = u_territory_centres[mass] - on_tile;
        vec2 centre_m = position_m + to_ground * (toward - round(toward));
        float amount = amount_at(centre_m);
        float own = mass_growth(amount, mass_favour(centre_m + warp_m, amount), MASS_DECISIVENESS);
        float beyond = max(fine_fetch(u_territories, vec3(on_tile, (mass + 0.5) / TERRITORIES)).r, 0.0) * tile_widths;
        growth = max(growth, own - MASS_SLOPE * beyond * beyond / (beyond + 0.1));
    }
    return growth;
}

float masses_growth(vec2 position_m, vec2 warp_m) {
    float growth = growth_of_masses(position_m, warp_m, u_mass_offsets.xy);
#if MEDIUM_LOOPS
    growth = mix(growth, growth_of_masses(position_m, warp_m, u_mass_offsets.zw), u_mass_echo);
#endif
    return growth;
}
#endif
