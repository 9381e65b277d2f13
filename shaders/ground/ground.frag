// Lights the land and the water.
#include "view/camera.glsl"
#include "view/random.glsl"
#include "light/shade.glsl"
#include "styles/shadow.glsl"
#include "ground/land_light.glsl"
#include "ground/water.glsl"

uniform vec3 u_ground_albedo;
uniform usampler2D u_survey;

layout(location = 0) out vec4 surface;  // radiance before the air, and distance or NO_HIT_M
layout(location = 1) out float surface_shadow;  // the fraction of the key light that clouds take away

const vec3 WATER_EXTINCTION_PER_M = vec3(0.9, 0.35, 0.4);  // down and up again
const float FOAM_ALBEDO = 0.55;

void main() {
    Ray ray = view_ray(gl_FragCoord.xy);
#if HAS_TERRAIN
    Spot spot = unpack_spot(texelFetch(u_survey, ivec2(gl_FragCoord.xy) + ivec2(0, u_survey_shift), 0));
#else
    Spot spot = Spot(distance_down_to(ray, 0.0), vec3(0.0, 0.0, 1.0), u_ground_albedo, 1.0, 0.0, 1e3);
#endif
    float reached_m = spot.distance_m < NO_HIT_M ? spot.distance_m : 0.0;
    vec3 position_m = ray_point(ray, reached_m);
    float footprint_m = distance(position_m, u_camera_m) * u_pixel_angle_rad;
    float lit = cloud_shadow(position_m) * painted_shadow(position_m);
    vec3 beam = key_light(position_m) * lit;
    vec3 diffuse = diffuse_irradiance(position_m);
#if HAS_TERRAIN || HAS_WATER
    vec3 toward = normalize(local_direction(u_key_direction, position_m.xy));
#else
    vec3 toward = u_key_direction;
#endif
    float level = max(toward.z, 0.0);

#if HAS_TERRAIN
    vec3 from_land = mix(u_ground_albedo, spot.albedo, 0.5) * (beam * level + diffuse);
    beam *= land_shadow(position_m, toward, footprint_m);
    vec3 radiance = spot.albedo / PI * (
        beam * beam_response(spot, toward, ray.direction) + diffuse_on_slope(spot, position_m.z, diffuse, from_land));
#else
    vec3 radiance = spot.albedo / PI * (beam * level + diffuse);
#endif

#if HAS_WATER
    vec3 view = normalize(local_direction(ray.direction, position_m.xy - ray.origin_m.xy));
    Waves waves = waves_at(position_m.xy, view, footprint_m);
    vec3 white = (beam * level + diffuse) / PI;
    vec3 body = mix(u_water_albedo * waves.bubbles * white, 0.5 * radiance, exp(-WATER_EXTINCTION_PER_M * spot.depth_m));
    vec4 mirrored = mirrored_light(waves, view, view.z - ray.direction.z, diffuse, sample_random(gl_FragCoord.xy).zw);
    vec3 water = body * (1.0 - mirrored.a) + mirrored.rgb + beam * glitter(waves, toward, view);
    radiance = spot.depth_m > 0.0 ? mix(water, FOAM_ALBEDO * white, waves.foam) : radiance;
#endif
    surface = vec4(radiance, spot.distance_m);
    surface_shadow = 1.0 - lit;
}
