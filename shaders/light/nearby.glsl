// The cloud round a point that a ray has met, from eight probes that see what is too small for the lattice: one at the
// point, four toward the key light, and three that make a tetrahedron with the third of those.
#include "media/medium.glsl"
#include "light/beam.glsl"
#include "air/key_light.glsl"

uniform Lattice u_lattice;
uniform sampler3D u_shadow;

const float NEAR_TEXELS = 3.0;  // of the shadow volume: how far the beam is traced through the medium itself
const vec4 NEAR_MIDDLES = vec4(0.03, 0.125, 0.325, 0.73), NEAR_LENGTHS = vec4(0.06, 0.13, 0.27, 0.54);  // of its steps
const mat2 THIRD_OF_A_TURN = mat2(-0.5, 0.8660254, -0.8660254, -0.5);

const float GLOW_THINNING = 0.7;  // of the transport depth, for light that is scattered but still goes the beam's way
// A cone's radius: for each metre of its length; in transport free paths; and at most, in heights of a lobe.
const float CONE_SLOPE = 0.6, CONE_FREE_PATHS = 0.5, CONE_LOBES = 4.0;

struct Point {
    vec3 position_m;
    vec3 direction;  // of the ray
    float depth;  // optical, from the camera
    float whole_depth;  // of the ray, as far as it was marched
    float extinction_per_m;
    float relayed;  // the share of its light that comes from behind it; see view/relay.glsl
    float footprint_m;
    float random;
};

struct Nearby {
    float depth;  // optical, toward the key light
    float beyond_depth;  // the lattice's mean, of the way beyond the probes
    float far_depth;  // the part of `depth` whose scattered light has fanned out
    float far_core;  // the share of the beam that passes that part
    float nearness;  // the share of the depth beyond the probes that is not far
    vec4 soft_depths;  // for light that creeps round lobes: to the end of the second, third and last step; the whole way
    vec4 facings;  // the cosine between the key light and the surface, as each step finds it
    vec3 slope;  // out of the smooth cloud: about a unit normal
    float buried;  // the point's depth in the smooth cloud, over the probes' spacing
    float hollow;  // above 0 in a cleft, and below on a bulge
    float relief_m;  // how far the eddies have raised the surface here
    vec4 means_per_m;  // of the smooth cloud: at the point, aside, behind, and toward the light
    float apart_m;  // that spacing
};

// The optical depth of a step toward the light, for a cone of rays with this radius. Only the limb of a dense lobe
// lets light through, so a ray would cut out a hard shadow; the depth tells how much of the cone the lobe covers.
float cone_depth(Probe probe, float radius_m, float length_m) {
    float thinning = GLOW_THINNING * u_lattice.transport, core_depth = thinning * probe.core_per_m * length_m;
    radius_m = min(radius_m + CONE_FREE_PATHS / (u_lattice.transport * probe.core_per_m + 1e-9), CONE_LOBES * probe.lobes_m) + 1e-3;
    float passed = 1.0 - ease(-radius_m, radius_m, probe.depth_m) * (1.0 - exp(-min(core_depth, 6.0)));
    return mix(-log(passed) / thinning, probe.extinction_per_m * length_m, 1.0 / (1.0 + square(2.0 * core_depth)));
}

// Of the steps toward the light. Each probe pushes the earlier ones along: loops keep the shader quick to compile.
struct Steps {
    vec4 middles_m;
    vec4 lengths_m;
    vec4 extinctions_per_m;
    vec4 depths_m;
    vec4 cones;
};

Steps after(Steps steps, Probe probe) {
    return Steps(
        steps.middles_m.yzwx, steps.lengths_m.yzwx, vec4(steps.extinctions_per_m.yzw, probe.extinction_per_m),
        vec4(steps.depths_m.yzw, probe.depth_m),
        vec4(steps.cones.yzw, cone_depth(probe, CONE_SLOPE * steps.middles_m.x, steps.lengths_m.x)));
}

Nearby nearby(Point point, vec3 cell_m, int level) {
    Ray ray = Ray(point.position_m, local_direction(u_key_direction, point.position_m.xy));
    vec3 texel_m = cell_m / vec3(SHADOW_TEXELS, SHADOW_TEXELS, 1.0);
    float reach_m = NEAR_TEXELS / length(ray.direction / texel_m);
    float near_m = min(reach_m, distance_out_of(u_lattice, ray));
    float apart_m = NEAR_MIDDLES.z * reach_m;

    // The point itself and the two short steps see the eddies.
    Steps steps = Steps(near_m * vec4(0.0, NEAR_MIDDLES.xyz), near_m * vec4(0.0, NEAR_LENGTHS.xyz), vec4(0.0), vec4(0.0), vec4(0.0));
    vec3 own = vec3(0.0);
    float taken = 0.0;
    do {
        Probe probe = medium_probe(ray.origin_m + steps.middles_m.x * ray.direction, point.footprint_m, apart_m, true);
        own = taken == 0.0 ? vec3(probe.depth_m, probe.smooth_depth_m, probe.mean_per_m) : own;
        steps = after(steps, probe);
    } while (++taken < 3.0);
    steps.middles_m.y = near_m * NEAR_MIDDLES.w;
    steps.lengths_m.y = near_m * NEAR_LENGTHS.w;

    vec3 aside = normalize(cross(point.direction, ray.direction) + vec3(1e-5, 2e-5, 0.0));
    mat2x3 across = mat2x3(aside, cross(ray.direction, aside));
    vec2 corner = vec2(0.0, sqrt(8.0) / 3.0);
    vec3 corners_m = vec3(0.0), slope = vec3(0.0);
    vec4 means_per_m = vec4(0.0);
    do {
        bool is_corner = taken > 4.0;
        vec3 way = is_corner ? across * corner - ray.direction / 3.0 : ray.direction;
        Probe probe = medium_probe(ray.origin_m + (is_corner ? apart_m : steps.middles_m.x) * way, point.footprint_m, apart_m, false);
        Steps stepped = after(steps, probe);
        if (!is_corner) steps = stepped;
        slope += is_corner ? (own.y - probe.depth_m) / apart_m * way : vec3(0.0);
        corners_m = vec3(corners_m.yz, probe.depth_m);
        means_per_m = vec4(means_per_m.yzw, probe.mean_per_m);
        corner = THIRD_OF_A_TURN * corner;
    } while (++taken < 8.0);

    // Within cloud it is the depth that varies evenly.
    float depth = near_m * dot(steps.extinctions_per_m, NEAR_LENGTHS);
    Shadow beyond = read_shadow(u_lattice, u_shadow, level, ray_point(ray, near_m));
    float within = square(saturate(depth / max(near_m * u_medium_max_extinction_per_m, 1e-12)));
    float first_cones = steps.cones.x + steps.cones.y;
    Nearby found;
    found.depth = depth + mix(edge_keeping_depth(u_lattice, beyond), beyond.depth, within);
    found.nearness = near_share(u_lattice, beyond, near_m);
    found.far_depth = (found.depth - depth) * (1.0 - found.nearness);
    found.far_core = partly(beyond.core, (1.0 - found.nearness) * (1.0 - within)) * exp(-u_lattice.core * within * (1.0 - found.nearness) * beyond.depth);
    found.soft_depths = first_cones + vec4(0.0, steps.cones.z, vec2(steps.cones.z + steps.cones.w) + vec2(0.0, found.depth - depth));
    found.facings = (own.xxyy - steps.depths_m) / (NEAR_MIDDLES * near_m + 0.01 * reach_m);
    found.slope = 0.75 * (slope + found.facings.z * ray.direction);
    found.buried = own.y / apart_m;
    found.hollow = dot(corners_m - own.y, vec3(1.0)) / apart_m - found.facings.z;
    found.beyond_depth = beyond.depth;
    found.relief_m = own.x - own.y;
    found.means_per_m = vec4(own.z, 0.5 * (means_per_m.z + means_per_m.w), means_per_m.yx);
    found.apart_m = apart_m;
    return found;
}
