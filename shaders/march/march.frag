// Marches one volumetric layer, and lights the points that each ray noted.
#include "march/ray.glsl"
#include "view/spread.glsl"

void main() {
    Ray ray = in_moving_layer(view_ray(gl_FragCoord.xy), u_shutter_offset_s);
    vec4 random = sample_random(gl_FragCoord.xy);
    Marched marched = march(ray, random);
    float distance_m = mean_distance_m(marched);

    vec3 radiance = vec3(0.0);
    vec4 distances_m = marched.shares.distances_m, opacities = marched.sizes;
    vec4 sizes = opacities, lights = vec4(0.0), slot = vec4(1.0, 0.0, 0.0, 0.0);
    do {
        vec3 source = cloud_source(take_point(marched, ray, random));
        source = sizes.x > 0.0 ? sizes.x * source : vec3(0.0);
        radiance += source;
        lights += slot * luminance(source);
        slot = slot.wxyz;
        sizes = vec4(sizes.yzw, 0.0);
    } while (sizes.x > 1e-6);

    vec2 spread = packed_spread(distances_m, opacities, lights, fract(random.w + u_share_shift));
    layer_light = vec4(radiance, marched.transmittance);
    layer_extent = vec4(distance_m, exp(-marched.depth / cloud_scaled_fraction()) * remaining_share(marched), spread);
}
