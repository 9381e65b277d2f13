// What the closure is told of a point. Each clue is scaled to lie about -1 to 1; after a change, refit the closure.
#include "light/context.glsl"
#include "light/fan.glsl"

uniform float u_transport_albedo;
uniform bool u_is_smooth;

const int CLUE_QUADS = 18, KEY_CLUE_QUADS = 5;
const float FAINT_KEY = 0.05;  // over the ambient light

vec4 softened(vec4 x) { return x * inversesqrt(1.0 + x * x); }

vec2 glow_contrasts(Glow glow, Field field, float key_presence) {
    vec2 solved = vec2(glow.key, glow.from_above), gathered = vec2(field.key, field.from_above);
    return vec2(key_presence, 1.0) * 3.0 * (solved - gathered) / (solved + gathered + 1e-20);
}

// Its length tells how sharp the surface is.
vec3 surface_normal(Nearby near) { return near.slope * inversesqrt(0.4 + dot(near.slope, near.slope)); }

// `open_key` is the key light's luminance, as if there were no clouds.
void find_clues(Point point, Field field, Nearby near, Fan fan, Context context, vec3 cell_m, float open_key, out vec4 clues[CLUE_QUADS]) {
    float scaled = u_lattice.scaled, transport = u_lattice.transport;
    float thickness_m = u_lattice.altitudes_m.y - u_lattice.altitudes_m.x;
    float paths_per_m = transport * u_medium_max_extinction_per_m + 1e-9;
    vec3 direction = point.direction, normal = surface_normal(near), key_flow = field.key_flow, flow = field.ambient_flow;
    float cosine = dot(direction, u_key_direction), flux = length(flow);
    float diffuse_share = 4.0 * PI * field.key / (open_key + 1e-20);
    vec4 steep = 1.5 * softened(vec4(near.facings.xyw, near.buried));

    clues[0] = vec4(cosine, 2.0 * exp(8.0 * cosine - 8.0), u_key_direction.z, 0.4 * log2(abs(u_key_direction.z) + 0.03) + 0.7);
    clues[1] = vec4(vec3(0.8, 0.4, 0.3) * log2(1.0 + min(scaled * near.soft_depths.xzw, 200.0)) - 0.5, 0.25 * log2(min(diffuse_share, 16.0) + 0.01) + 0.3);
    clues[2] = vec4(3.0 * dot(key_flow, direction), 4.0 * length(key_flow) - 1.0, 3.0 * dot(key_flow, u_key_direction), 3.0 * key_flow.z);
    clues[3] = vec4(steep.xyz, 4.5 * dot(normal, key_flow));
    clues[4] = vec4(1.5 * dot(normal, u_key_direction), 2.5 * sqrt(field.lit) - 1.0, 0.3 * log2(1.0 + min(scaled * near.beyond_depth, 200.0)) - 0.6, 2.0 * field.unshaded - 2.0);
    // The light of the sky must not jump when a sun that has set gives way to the moon.
    float key = open_key + 4.0 * PI * field.key;
    float presence = key / (key + FAINT_KEY * 4.0 * PI * luminance(field.ambient) + 1e-20);
    for (int quad = 0; quad < KEY_CLUE_QUADS; quad++) clues[quad] *= presence;

    float here = transport * point.extinction_per_m;
    float height = (point.position_m.z - u_lattice.altitudes_m.x) / thickness_m;
    float odds_above = (field.from_above + 0.01) / (1.01 - field.from_above);
    clues[5] = vec4(direction.z, scaled * vec2(0.8 * point.depth, 0.5 * point.whole_depth) - vec2(0.5, 1.0), 2.0 * here / (here + max(paths_per_m / 0.9, 1.0 / (0.3 * thickness_m))) - 0.5);
    clues[6] = vec4(0.25 * log2(field.cell_depth + 0.02), dot(flow, direction) / (flux + 0.02), 3.0 * (0.7 - transport) - 1.0, 3.0 * sqrt(max(1.0 - u_transport_albedo, 0.0)));
    clues[7] = vec4(2.0 * height - 1.0, 0.25 * log2(clamp(vec3(paths_per_m * thickness_m, paths_per_m * cell_m.x, cell_m.x / cell_m.z), 0.1, 100.0)) - 0.4);
    clues[8] = vec4(0.4 * log2(near.apart_m * paths_per_m + 0.01), steep.w, 1.5 * dot(normal, direction), 1.5 * normal.z);
    clues[9] = vec4(1.5 * dot(normal, flow) / (flux + 0.02), 3.0 * flow.z, 4.0 * flux - 0.6, 2.0 * length(normal) - 1.2);
    clues[10] = 1.3 * log2(1.0 + near.means_per_m * (transport * near.apart_m)) - 0.6;
    clues[11] = vec4(0.35 * log2(odds_above), 2.5 * sqrt(field.open) - 1.0, 2.0 * field.open_sky - 2.0);
    clues[12] = vec4(0.5 * log2(abs(direction.z) + 0.05) + 0.8, float(u_is_smooth), 0.25 * log2(point.footprint_m * paths_per_m + 0.01) + 0.4, 1.5 * softened(vec4(2.0 * near.relief_m * paths_per_m)).x);
    clues[13] = vec4(1.5 * softened(vec4(near.hollow, near.relief_m / near.apart_m, near.facings.z, 0.0)).xyz, 0.6 * log2(1.0 + min(scaled * near.soft_depths.y, 200.0)) - 0.5);
    clues[13].zw *= presence;

    vec2 cell_shares = 0.25 * log2(vec2(context.own.depth, context.coarser.depth) / (cell_m.z * paths_per_m) + 0.005) + 0.8;
    clues[14] = vec4(glow_contrasts(context.own, field, presence), cell_shares);
    clues[15] = vec4(glow_contrasts(context.coarser, field, presence), presence * (2.5 * sqrt(context.coarser_beam) - 1.0), 3.0 * context.ground_sky - 1.5);
    clues[16] = vec4(context.overlap, 0.3 * log2(cell_m.z * paths_per_m + 0.05), 2.0 * presence * u_key_direction.z * direction.z);
    clues[17] = vec4(3.0 * point.relayed, presence * vec3(3.0 * sqrt(fan.own.x), 3.0 * sqrt(fan.others), 2.0 - 2.0 * near.far_core));
}
