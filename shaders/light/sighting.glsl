// What is known of the light at a point that a ray has met: the beam, traced in full detail, the lattice's diffuse
// field, and the lie of the cloud round about.
#include "common/filter.glsl"
#include "light/nearby.glsl"
#include "light/gaps.glsl"
#include "light/tint.glsl"
#include "air/key_light.glsl"

uniform sampler3D u_mean_radiance;
uniform sampler3D u_key_flow;
uniform sampler3D u_ambient_flow;
uniform sampler2D u_outlook;
uniform sampler2D u_beam_phase;  // see passes/light/optics.py
uniform vec2 u_beam_phase_scale;  // from optical depth to the table's, and from its logarithm to a coordinate
uniform float u_scaled_mean_cosine;
uniform float u_transport_albedo;
uniform int u_layer;

const int CLUE_QUADS = 10;

// Radiances are for each unit of scaled opacity. light/closure.glsl weighs them by the clues.
struct Sighting {
    vec3 beam;  // scattered once, or within the forward peak
    vec3 glow;  // a measure of the key light that was scattered too close by for the lattice to know
    vec3 key_diffuse;
    vec3 ambient;  // from sky, ground and other layers
    vec3 ambient_swing;  // how much that varies with direction; 0 in even light
    vec3 ambient_outlook;  // what it would gain if the point were a wisp in the open; 0 in even light
    float turbidity;  // from 0 to 1: how likely the beam is to be scattered more than once
    vec4 clues[CLUE_QUADS];
};

float beam_phase(sampler2D table, float cosine, float depth) {
    vec2 size = vec2(textureSize(table, 0));
    float depth_unit = log2(1.0 + depth * u_beam_phase_scale.x) * u_beam_phase_scale.y;
    vec2 unit = vec2(sqrt(sqrt(saturate(0.5 - 0.5 * cosine))), depth_unit);
    return fine_fetch(table, (0.5 + unit * (size - 1.0)) / size).r;
}

int level_at(Point point) {
    return int(blended_level(u_lattice.cascades, lattice_extent(u_lattice, point.position_m.xy)) + 0.999 * point.random);
}

vec3 field_place(int level, vec3 position_m) {
    return faces_place(u_lattice, level, lattice_cell(u_lattice, level, position_m) + vec3(0.5, 0.5, 0.0));
}

Sighting sight(Point point) {
    vec3 position_m = point.position_m;
    int level = level_at(point);
    vec3 place = field_place(level, position_m);
    vec4 mean = fine_fetch(u_mean_radiance, place);
    vec4 key_flow = fine_fetch(u_key_flow, place);
    vec4 ambient_flow = fine_fetch(u_ambient_flow, place);

    // Unlike the level's own, this size grows smoothly with distance.
    vec3 cell_m = lattice_cell_m(u_lattice, 0);
    cell_m.xy *= max(1.0, 1.4 * lattice_extent(u_lattice, position_m.xy));
    Nearby near = nearby(point, cell_m, level);
    vec3 open_key = key_light(position_m);
    vec3 key = open_key * (MEDIUM_COUNT > 1 || HAS_TERRAIN == 1 ? ambient_flow.a : 1.0);
    float cosine = dot(point.direction, u_key_direction);
    float scaled = u_lattice.scaled, transport = u_lattice.transport;

    Sighting sighting;
    sighting.turbidity = 1.0 - exp(-scaled * (near.depth + point.whole_depth));
    sighting.beam = key * exp(-scaled * near.depth) * beam_phase(u_beam_phase, cosine, near.depth + point.depth);
    sighting.glow = key * (sighting.turbidity * exp(-GLOW_THINNING * transport * near.soft_depths.z) / (8.0 * PI));
    vec2 toward = vec2(dot(key_flow.xyz, point.direction), dot(ambient_flow.xyz, point.direction));
    vec2 eddington = max(1.0 - 3.0 * u_scaled_mean_cosine * toward, 0.1);
    sighting.key_diffuse = key_tint(open_key) * mean.a * eddington.x;
    sighting.ambient = mean.rgb * eddington.y;
    sighting.ambient_swing = mean.rgb * length(ambient_flow.xyz);
    vec2 bearing = vec2(atan(point.direction.y, point.direction.x + 1e-20) / (2.0 * PI), 0.5 + 0.5 * point.direction.z);
    float open_sky = MEDIUM_COUNT > 1 ? read_gap(u_downwelling, position_m.xy, float(u_layer + 1)).a : 1.0;
    sighting.ambient_outlook = open_sky * mean.rgb * (fine_fetch(u_outlook, bearing).rgb - eddington.y);

    float thickness_m = u_lattice.altitudes_m.y - u_lattice.altitudes_m.x;
    float paths_per_m = transport * u_medium_max_extinction_per_m + 1e-9;
    float here = transport * point.extinction_per_m;
    float diffuse_share = 4.0 * PI * mean.a / (luminance(open_key) + 1e-20);
    float height = (position_m.z - u_lattice.altitudes_m.x) / thickness_m;
    float ambient_flux = length(ambient_flow.xyz);
    vec3 normal = near.slope * inversesqrt(0.4 + dot(near.slope, near.slope));
    vec4 steep = vec4(near.facings, near.buried);

    // Each is scaled to lie about -1 to 1. benchmarks/light_fit/network.py knows which tell of the key light.
    sighting.clues = vec4[](
        vec4(cosine, 2.0 * exp(8.0 * cosine - 8.0), u_key_direction.z, point.direction.z),
        vec4(vec3(0.8, 0.4, 0.3) * log2(1.0 + min(scaled * near.soft_depths, 200.0)) - 0.5, 0.25 * log2(min(diffuse_share, 16.0) + 0.01) + 0.3),
        vec4(3.0 * toward.x, 4.0 * length(key_flow.xyz) - 1.0, 3.0 * dot(key_flow.xyz, u_key_direction), 3.0 * key_flow.z),
        vec4(scaled * vec2(0.8 * point.depth, 0.5 * point.whole_depth) - vec2(0.5, 1.0), 2.0 * here / (here + max(paths_per_m / 0.9, 1.0 / (0.3 * thickness_m))) - 0.5, 0.25 * log2(key_flow.a + 0.02)),
        vec4(toward.y / (ambient_flux + 0.02), 3.0 * (0.7 - transport) - 1.0, 3.0 * sqrt(max(1.0 - u_transport_albedo, 0.0)), 2.0 * height - 1.0),
        vec4(0.25 * log2(clamp(vec3(paths_per_m * thickness_m, paths_per_m * cell_m.x, cell_m.x / cell_m.z), 0.1, 100.0)) - 0.4, 0.4 * log2(near.apart_m * paths_per_m + 0.01)),
        1.5 * steep * inversesqrt(1.0 + steep * steep),
        1.5 * vec4(dot(normal, point.direction), normal.z, 3.0 * dot(normal, key_flow.xyz), dot(normal, ambient_flow.xyz) / (ambient_flux + 0.02)),
        1.3 * log2(1.0 + near.means_per_m * (transport * near.apart_m)) - 0.6,
        vec4(1.5 * dot(normal, u_key_direction), 3.0 * ambient_flow.z, 4.0 * ambient_flux - 0.6, 2.0 * length(normal) - 1.2));
    return sighting;
}
