// Lights a spot of land.
#include "air/key_light.glsl"
#include "ground/shadow.glsl"
#include "ground/spot.glsl"
#include "ground/trees.glsl"

const int TREE_SHADOW_STEPS = 11;
const float TREE_SHADOW_TOP_M = 19.0;  // steps fade out toward it, so that none pops in as the sun sinks
const int ROCK_SHADOW_STEPS = 9;

#if HAS_TERRAIN
// Trees and rocks are too small for the map of terrain shadows, so a short march finds theirs and then hands over.
float land_shadow(vec3 position_m, vec3 toward, float footprint_m) {
    vec3 start_m = position_m + vec3(u_land_camera_m, 0.0);
    float leaves = 1.0;
    float along_m = 3.6;
    for (int i = 1; i <= TREE_SHADOW_STEPS; i++) {
        vec3 point_m = start_m + toward * along_m;
        Site site = site_at(point_m.xy);
        float above_m = point_m.z - ground_altitude_m(site, point_m.xy);
        float width_m = 0.8 + 0.04 * along_m;  // grows with the steps, so that their shadows join
        float counts = 0.85 * ramp(TREE_SHADOW_TOP_M, 0.6 * TREE_SHADOW_TOP_M, along_m * abs(toward.z));
        leaves *= 1.0 - counts * ease(width_m, -1.0, tree_at(site, point_m, above_m, footprint_m).gap_m);
        along_m += 3.6 + 0.8 * float(i);
        if (along_m * abs(toward.z) > TREE_SHADOW_TOP_M) break;
    }
    float lit = mix(leaves, 1.0, 0.7 * tree_blur(footprint_m));

    float handover_m = 3.0 * max(u_terrain_grid.cell_m, 4.0 * length(position_m.xy) / float(u_terrain_shadow_cells));
#if RUGGED
    float rocks = 1.0;
    for (int i = 1; i <= ROCK_SHADOW_STEPS; i++) {
        float along_m = 3.0 + footprint_m + handover_m * square(float(i) / float(ROCK_SHADOW_STEPS));
        vec3 point_m = start_m + toward * along_m;
        float above_m = point_m.z - ground_altitude_m(site_at(point_m.xy), point_m.xy);
        rocks = min(rocks, 0.5 + (above_m + 1.0 + 0.3 * footprint_m) / (0.06 * along_m + 1.0));
    }
    lit *= saturate(rocks);
#else
    handover_m *= 0.3;
#endif
    return lit * terrain_shadow(position_m + toward * handover_m + vec3(0.0, 0.0, 1.0));
}
#endif

// The share of a beam's illuminance that a spot sends to the eye, against a white surface that faces the beam. Grass
// and leaves stand up into a low sun, and hide their own shadows when it is behind the eye (Lommel-Seeliger with a
// hot spot; the weights are fudge factors).
float beam_response(Spot spot, vec3 toward, vec3 view) {
    float lit = max(dot(spot.normal, toward), 0.0);
    float seen = max(-dot(spot.normal, view), 0.0);
    float behind = -dot(toward, view);
    float standing = lit / (lit + seen + 0.25) * (1.1 + 0.3 * behind + 0.35 * square(square(max(behind, 0.0))));
    return mix(lit, standing, 0.4 * spot.leafy);
}

// A slope sees part of the sky, which may be brighter on its side, and the lit land in place of the rest.
vec3 diffuse_on_slope(Spot spot, float altitude_m, vec3 diffuse, vec3 from_land) {
    vec3 facing = ambient_radiance(altitude_m, normalize(vec3(spot.normal.xy, 0.3)));
    vec3 averted = ambient_radiance(altitude_m, normalize(vec3(-spot.normal.xy, 0.3)));
    vec3 side = 1.0 + length(spot.normal.xy) * (facing - averted) / max(facing + averted, 1e-20);
    return mix(from_land, diffuse * side, spot.sky * (0.5 + 0.5 * spot.normal.z));
}
