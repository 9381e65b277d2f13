// Marches one volumetric layer, and lights the points that each ray noted.
#include "march/ray.glsl"
#include "view/spread.glsl"

void main() {
    Ray ray = in_moving_layer(view_ray(gl_FragCoord.xy), u_shutter_offset_s);
    vec4 random = sample_random(gl_FragCoord.xy);
    Marched marched = march(ray, random);
    float transmittance = exp(-marched.depth) * remaining_share(marched);
    float opacity = 1.0 - transmittance;
    vec2 spread = packed_spread(quarter_distances_m(marched.shares, opacity, fract(random.w + u_share_shift)));
    float distance_m = mean_distance_m(marched, opacity);

    vec3 radiance = vec3(0.0);
    vec4 sizes = share_sizes(marched.shares, opacity);
    do {
        vec3 source = cloud_source(take_point(marched, ray, random));
        radiance += sizes.x > 0.0 ? sizes.x * source : vec3(0.0);
        sizes = vec4(sizes.yzw, 0.0);
    } while (sizes.x > 1e-6);

    layer_light = vec4(radiance, transmittance);
    layer_extent = vec4(distance_m, exp(-marched.depth / cloud_scaled_fraction()) * remaining_share(marched), spread);
}
