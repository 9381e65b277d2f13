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
const vec3 NEAR_MIDDLES = vec3(1.0, 5.0, 13.0) / 18.0, NEAR_LENGTHS = vec3(1.0, 3.0, 5.0) / 9.0;  // of its three steps
const int CLUE_QUADS = 12;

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

// The cloud round a point, from six probes: at the point, three toward the key light, and two across its beam.
struct Nearby {
    vec3 depths;  // optical, toward the key light: of the first step, of the near part, and of the whole way
    vec3 facings;  // the cosine between the key light and the surface, as each step finds it
    vec3 slope;  // out of the cloud: about a unit normal
    float buried;  // the point's depth, over the probes' spacing
    vec4 means;  // transport depths of the smooth cloud: at the point, toward the light, and across
    float lumpiness;  // the point's against the mean of the others
};

Nearby nearby(Point point, vec3 cell_m, int level) {
    Ray ray = Ray(point.position_m, local_direction(u_key_direction, point.position_m.xy));
    vec3 texel_m = cell_m / vec3(SHADOW_TEXELS, SHADOW_TEXELS, 1.0);
    float reach_m = NEAR_TEXELS / length(ray.direction / texel_m);
    float near_m = min(reach_m, distance_out_of(u_lattice, ray));
    float apart_m = NEAR_MIDDLES.y * reach_m;
    vec3 aside = normalize(cross(point.direction, ray.direction) + vec3(1e-5, 2e-5, 0.0));
    vec3 onward = cross(ray.direction, aside);

    // Each probe pushes the earlier ones along. The loop keeps the shader short, and so quick to compile.
    vec3 keyward_per_m = vec3(0.0), keyward_m = vec3(0.0), level_m = vec3(0.0);
    vec4 means_per_m = vec4(0.0);
    vec3 middles_m = NEAR_MIDDLES * near_m;
    float taken = 0.0;
    do {
        vec3 offset_m = taken < 3.0 ? apart_m * (float(taken == 1.0) * aside + float(taken == 2.0) * onward) : middles_m.x * ray.direction;
        Probe probe = medium_probe(point.position_m + offset_m, point.footprint_m, 2.0 * apart_m);
        level_m = taken < 3.0 ? vec3(level_m.yz, probe.depth_m) : level_m;
        means_per_m = taken < 3.0 || taken == 5.0 ? vec4(means_per_m.yzw, probe.mean_per_m) : means_per_m;
        keyward_per_m = vec3(keyward_per_m.yz, probe.extinction_per_m);
        keyward_m = vec3(keyward_m.yz, probe.depth_m);
        middles_m = taken < 3.0 ? middles_m : middles_m.yzx;
    } while (++taken < 6.0);

    // Within cloud it is the depth that varies evenly.
    float depth = near_m * dot(keyward_per_m, NEAR_LENGTHS);
    vec2 beyond = read_shadow(u_lattice, u_shadow, level, ray_point(ray, near_m));
    float within = square(saturate(depth / max(near_m * u_medium_max_extinction_per_m, 1e-12)));
    Nearby found;
    found.depths = vec3(near_m * keyward_per_m.x * NEAR_LENGTHS.x, depth, depth + mix(edge_keeping_depth(u_lattice, beyond), beyond.x, within));
    found.facings = (level_m.x - keyward_m) / (NEAR_MIDDLES * near_m + 0.01 * reach_m);
    found.slope = found.facings.y * ray.direction + ((level_m.x - level_m.y) * aside + (level_m.x - level_m.z) * onward) / apart_m;
    found.buried = level_m.x / apart_m;
    found.means = means_per_m * (u_lattice.transport * apart_m);
    found.lumpiness = log2(apart_m * u_lattice.transport * u_medium_max_extinction_per_m + 0.01);
    return found;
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
    return vec4(smooth_per_m, medium_probe(point.position_m + near_m * downstream, point.footprint_m, 1.0).extinction_per_m);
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
    Nearby near = nearby(point, cell_m, level);
    vec3 depths = near.depths;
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

    vec3 normal = near.slope * inversesqrt(0.4 + dot(near.slope, near.slope));
    vec4 steep = vec4(near.facings, near.buried);
    vec4 lattice_beam = vec4(read_shadow(u_lattice, u_shadow, level, position_m),0,0);
    // Each is scaled to lie about -1 to 1.
    sighting.clues = vec4[](
        vec4(cosine, 2.0 * exp(8.0 * cosine - 8.0), u_key_direction.z, point.direction.z),
        vec4(vec3(0.8, 0.4, 0.3) * log2(1.0 + min(scaled * depths, 200.0)) - 0.5, 0.25 * log2(min(diffuse_share, 16.0) + 0.01) + 0.3),
        vec4(3.0 * toward.x, 4.0 * length(key_flow.xyz) - 1.0, 3.0 * dot(key_flow.xyz, u_key_direction), dot(downstream, point.direction)),
        vec4(scaled * vec2(0.8 * point.depth, 0.5 * point.whole_depth) - vec2(0.5, 1.0), 2.0 * here / (here + 1.0 / near_m) - 0.5, 0.25 * log2(key_flow.a + 0.02)),
        2.0 * log2(1.0 + around) / vec4(1.5, 1.5, 1.5, 1.0) - 0.6,
        vec4(toward.y / (length(ambient_flow.xyz) + 0.02), 3.0 * (0.7 - transport) - 1.0, 3.0 * sqrt(max(1.0 - u_transport_albedo, 0.0)), 2.0 * (position_m.z - u_lattice.altitudes_m.x) / thickness_m - 1.0),
        vec4(0.25 * log2(clamp(vec3(paths_per_m * thickness_m, paths_per_m * cell_m.x, cell_m.x / cell_m.z), 0.1, 100.0)) - 0.4, dot(downstream, u_key_direction)),
        1.5 * steep * inversesqrt(1.0 + steep * steep),
        1.5 * vec4(dot(normal, point.direction), normal.z, 3.0 * dot(normal, key_flow.xyz), dot(normal, ambient_flow.xyz) / (length(ambient_flow.xyz) + 0.02)),
        1.3 * log2(1.0 + near.means) - 0.6,
        vec4(0.4 * near.lumpiness, 1.5 * dot(normal, u_key_direction), 0.3 * log2(1.0 + min(scaled * lattice_beam.x, 200.0)) - 0.5, 2.0 * lattice_beam.y - 0.5),
        vec4(3.0 * key_flow.z, 3.0 * ambient_flow.z, 4.0 * length(ambient_flow.xyz) - 0.6, 2.0 * length(normal) - 1.2));
    return sighting;
}
