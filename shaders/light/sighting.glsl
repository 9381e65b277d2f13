// What is known of the light at a point that a ray has met: the beam, traced in full detail, the lattice's diffuse
// field, and a few samples of the cloud round about.
#include "media/medium.glsl"
#include "light/beam.glsl"
#include "light/gaps.glsl"
#include "light/tint.glsl"
#include "air/key_light.glsl"

uniform Lattice u_lattice;
uniform sampler3D u_shadow;
uniform sampler3D u_mean_radiance;
uniform sampler3D u_key_flow;
uniform sampler3D u_ambient_flow;
uniform sampler2D u_outlook;
uniform sampler2D u_beam_phase;  // see passes/light/optics.py
uniform vec2 u_beam_phase_scale;  // from optical depth to the table's, and from its logarithm to a coordinate
uniform float u_scaled_mean_cosine;
uniform float u_transport_albedo;
uniform int u_layer;

const float NEAR_TEXELS = 3.0;  // of the shadow volume: how far the beam is traced through the medium itself
const float NEAR_STEPS = 3.0;
const int CLUE_QUADS = 7;

struct Point {
    vec3 position_m;
    vec3 direction;  // of the ray
    float depth;  // optical, from the camera
    float whole_depth;  // of the ray, as far as it was marched
    float extinction_per_m;
    float footprint_m;
    float random;
};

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

// The optical depth toward the key light: of the first step, of the near part, and of the whole way.
vec3 depths_to_key(Point point, vec3 cell_m, int level) {
    Ray ray = Ray(point.position_m, local_direction(u_key_direction, point.position_m.xy));
    vec3 texel_m = cell_m / vec3(SHADOW_TEXELS, SHADOW_TEXELS, 1.0);
    float near_m = min(NEAR_TEXELS / length(ray.direction / texel_m), distance_out_of(u_lattice, ray));
    float first = 0.0;
    float depth = 0.0;
    float taken = 0.0;
    do {
        vec2 ends_m = near_m * vec2(square(taken), square(taken + 1.0)) / square(NEAR_STEPS);
        depth += medium_bulk_extinction(ray_point(ray, 0.5 * (ends_m.x + ends_m.y)), point.footprint_m) * (ends_m.y - ends_m.x);
        first = taken == 0.0 ? depth : first;
    } while (++taken < NEAR_STEPS);

    // Within cloud it is the depth that varies evenly.
    vec2 beyond = read_shadow(u_lattice, u_shadow, level, ray_point(ray, near_m));
    float within = square(saturate(depth / max(near_m * u_medium_max_extinction_per_m, 1e-12)));
    return vec3(first, depth, depth + mix(edge_keeping_depth(u_lattice, beyond), beyond.x, within));
}

float beam_phase(sampler2D table, float cosine, float depth) {
    vec2 size = vec2(textureSize(table, 0));
    float depth_unit = log2(1.0 + depth * u_beam_phase_scale.x) * u_beam_phase_scale.y;
    vec2 unit = vec2(sqrt(sqrt(saturate(0.5 - 0.5 * cosine))), depth_unit);
    return textureLod(table, (0.5 + unit * (size - 1.0)) / size, 0.0).r;
}

int level_at(Point point) {
    return int(blended_level(u_lattice.cascades, lattice_extent(u_lattice, point.position_m.xy)) + 0.999 * point.random);
}

vec3 field_place(int level, vec3 position_m) {
    return faces_place(u_lattice, level, lattice_cell(u_lattice, level, position_m) + vec3(0.5, 0.5, 0.0));
}

// The smooth cloud at the point, and a reach up- and downstream of it; then the detailed cloud a little downstream.
// The loop keeps the shader short, and so quick to compile.
vec4 extinctions_around(Point point, vec3 downstream, float near_m, float far_m) {
    vec3 smooth_per_m = vec3(0.0);
    float side = -1.0;
    do {
        smooth_per_m = vec3(smooth_per_m.yz, medium_mean_extinction(point.position_m + side * far_m * downstream, 2.0 * far_m));
    } while (++side < 2.0);
    return vec4(smooth_per_m, medium_bulk_extinction(point.position_m + near_m * downstream, point.footprint_m));
}

Sighting sight(Point point) {
    vec3 position_m = point.position_m;
    int level = level_at(point);
    vec3 place = field_place(level, position_m);
    vec4 mean = textureLod(u_mean_radiance, place, 0.0);
    vec4 key_flow = textureLod(u_key_flow, place, 0.0);
    vec4 ambient_flow = textureLod(u_ambient_flow, place, 0.0);

    // Unlike the level's own, this size grows smoothly with distance.
    vec3 cell_m = lattice_cell_m(u_lattice, 0);
    cell_m.xy *= max(1.0, 1.4 * lattice_extent(u_lattice, position_m.xy));
    vec3 depths = depths_to_key(point, cell_m, level);
    vec3 open_key = key_light(position_m);
    vec3 key = open_key * (MEDIUM_COUNT > 1 || HAS_TERRAIN == 1 ? ambient_flow.a : 1.0);
    float cosine = dot(point.direction, u_key_direction);
    float scaled = u_lattice.scaled, transport = u_lattice.transport;

    Sighting sighting;
    sighting.turbidity = 1.0 - exp(-scaled * (depths.z + point.whole_depth));
    sighting.beam = key * exp(-scaled * depths.z) * beam_phase(u_beam_phase, cosine, depths.z + point.depth);
    sighting.glow = key * (sighting.turbidity * exp(-0.7 * transport * depths.z) / (8.0 * PI));
    vec2 toward = vec2(dot(key_flow.xyz, point.direction), dot(ambient_flow.xyz, point.direction));
    vec2 eddington = max(1.0 - 3.0 * u_scaled_mean_cosine * toward, 0.1);
    sighting.key_diffuse = key_tint(open_key) * mean.a * eddington.x;
    sighting.ambient = mean.rgb * eddington.y;
    sighting.ambient_swing = mean.rgb * length(ambient_flow.xyz);
    vec2 bearing = vec2(atan(point.direction.y, point.direction.x + 1e-20) / (2.0 * PI), 0.5 + 0.5 * point.direction.z);
    float open_sky = MEDIUM_COUNT > 1 ? read_gap(u_downwelling, position_m.xy, float(u_layer + 1)).a : 1.0;
    sighting.ambient_outlook = open_sky * mean.rgb * (textureLod(u_outlook, bearing, 0.0).rgb - eddington.y);

    float thickness_m = u_lattice.altitudes_m.y - u_lattice.altitudes_m.x;
    float paths_per_m = transport * u_medium_max_extinction_per_m + 1e-9;
    float near_m = min(0.9 / paths_per_m, 0.3 * thickness_m);
    float far_m = clamp(0.5 * cell_m.x, near_m, min(4.0 * near_m, 0.4 * thickness_m));
    vec3 flux = mean.a * key_flow.xyz + luminance(mean.rgb) * ambient_flow.xyz;
    vec3 downstream = normalize(flux / (mean.a + luminance(mean.rgb) + 1e-20) + vec3(0.0, 0.0, -1e-3));
    vec4 around = extinctions_around(point, downstream, near_m, far_m) * transport * vec4(vec3(far_m), near_m);
    float here = transport * point.extinction_per_m;
    float diffuse_share = 4.0 * PI * mean.a / (luminance(open_key) + 1e-20);

    // Each is scaled to lie about -1 to 1.
    sighting.clues = vec4[](
        vec4(cosine, 2.0 * exp(8.0 * cosine - 8.0), u_key_direction.z, point.direction.z),
        vec4(vec3(0.8, 0.4, 0.3) * log2(1.0 + min(scaled * depths, 200.0)) - 0.5, 0.25 * log2(min(diffuse_share, 16.0) + 0.01) + 0.3),
        vec4(3.0 * toward.x, 4.0 * length(key_flow.xyz) - 1.0, 3.0 * dot(key_flow.xyz, u_key_direction), dot(downstream, point.direction)),
        vec4(scaled * vec2(0.8 * point.depth, 0.5 * point.whole_depth) - vec2(0.5, 1.0), 2.0 * here / (here + 1.0 / near_m) - 0.5, 0.25 * log2(key_flow.a + 0.02)),
        2.0 * log2(1.0 + around) / vec4(1.5, 1.5, 1.5, 1.0) - 0.6,
        vec4(toward.y / (length(ambient_flow.xyz) + 0.02), 3.0 * (0.7 - transport) - 1.0, 3.0 * sqrt(max(1.0 - u_transport_albedo, 0.0)), 2.0 * (position_m.z - u_lattice.altitudes_m.x) / thickness_m - 1.0),
        vec4(0.25 * log2(clamp(vec3(paths_per_m * thickness_m, paths_per_m * cell_m.x, cell_m.x / cell_m.z), 0.1, 100.0)) - 0.4, dot(downstream, u_key_direction)));
    return sighting;
}
