// The cloud round a point that a ray has met, from six probes: at the point, two across the key light's beam, and
// three toward it. They see the lobes that are too small for the lattice.
#include "media/medium.glsl"
#include "light/beam.glsl"
#include "air/key_light.glsl"

uniform Lattice u_lattice;
uniform sampler3D u_shadow;

const float NEAR_TEXELS = 3.0;  // of the shadow volume: how far the beam is traced through the medium itself
const vec3 NEAR_MIDDLES = vec3(1.0, 5.0, 13.0) / 18.0, NEAR_LENGTHS = vec3(1.0, 3.0, 5.0) / 9.0;  // of its three steps

const float GLOW_THINNING = 0.7;  // of the transport depth, for light that is scattered but still goes the beam's way
// A cone's radius: for each metre of its length; in transport free paths; and at most, in heights of a lobe.
const float CONE_SLOPE = 0.6, CONE_FREE_PATHS = 0.5, CONE_LOBES = 4.0;

struct Point {
    vec3 position_m;
    vec3 direction;  // of the ray
    float depth;  // optical, from the camera
    float whole_depth;  // of the ray, as far as it was marched
    float extinction_per_m;
    float footprint_m;
    float random;
};

struct Nearby {
    float depth;  // optical, toward the key light
    vec3 soft_depths;  // for light that creeps round lobes: of the first step, of the near part, and of the whole way
    vec3 facings;  // the cosine between the key light and the surface, as each step finds it
    vec3 slope;  // out of the cloud: about a unit normal
    float buried;  // the point's depth, over the probes' spacing
    vec4 means_per_m;  // of the smooth cloud: at the point, across the beam, and toward the light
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

Nearby nearby(Point point, vec3 cell_m, int level) {
    Ray ray = Ray(point.position_m, local_direction(u_key_direction, point.position_m.xy));
    vec3 texel_m = cell_m / vec3(SHADOW_TEXELS, SHADOW_TEXELS, 1.0);
    float reach_m = NEAR_TEXELS / length(ray.direction / texel_m);
    float near_m = min(reach_m, distance_out_of(u_lattice, ray));
    float apart_m = NEAR_MIDDLES.y * reach_m;
    vec3 aside = normalize(cross(point.direction, ray.direction) + vec3(1e-5, 2e-5, 0.0));
    vec3 onward = cross(ray.direction, aside);

    // Each probe pushes the earlier ones along. The loop keeps the shader short, and so quick to compile.
    vec3 keyward_per_m = vec3(0.0), keyward_m = vec3(0.0), level_m = vec3(0.0), cones = vec3(0.0);
    vec4 means_per_m = vec4(0.0);
    vec3 middles_m = NEAR_MIDDLES * near_m, lengths_m = NEAR_LENGTHS * near_m;
    float taken = 0.0;
    do {
        vec3 offset_m = taken < 3.0 ? apart_m * (float(taken == 1.0) * aside + float(taken == 2.0) * onward) : middles_m.x * ray.direction;
        Probe probe = medium_probe(point.position_m + offset_m, point.footprint_m, 2.0 * apart_m);
        level_m = taken < 3.0 ? vec3(level_m.yz, probe.lie_m) : level_m;
        means_per_m = taken < 3.0 || taken == 5.0 ? vec4(means_per_m.yzw, probe.mean_per_m) : means_per_m;
        keyward_per_m = vec3(keyward_per_m.yz, probe.extinction_per_m);
        keyward_m = vec3(keyward_m.yz, probe.lie_m);
        cones = vec3(cones.yz, cone_depth(probe, CONE_SLOPE * middles_m.x, lengths_m.x));
        middles_m = taken < 3.0 ? middles_m : middles_m.yzx;
        lengths_m = taken < 3.0 ? lengths_m : lengths_m.yzx;
    } while (++taken < 6.0);

    // Within cloud it is the depth that varies evenly.
    float depth = near_m * dot(keyward_per_m, NEAR_LENGTHS);
    vec2 beyond = read_shadow(u_lattice, u_shadow, level, ray_point(ray, near_m));
    float within = square(saturate(depth / max(near_m * u_medium_max_extinction_per_m, 1e-12)));
    Nearby found;
    found.depth = depth + mix(edge_keeping_depth(u_lattice, beyond), beyond.x, within);
    found.soft_depths = vec3(cones.x, vec2(cones.x + cones.y + cones.z) + vec2(0.0, found.depth - depth));
    found.facings = (level_m.x - keyward_m) / (NEAR_MIDDLES * near_m + 0.01 * reach_m);
    found.slope = found.facings.y * ray.direction + ((level_m.x - level_m.y) * aside + (level_m.x - level_m.z) * onward) / apart_m;
    found.buried = level_m.x / apart_m;
    found.means_per_m = means_per_m;
    found.apart_m = apart_m;
    return found;
}
