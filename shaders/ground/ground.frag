#include "view/camera.glsl"
#include "air/key_light.glsl"
#include "light/shade.glsl"
#include "styles/shadow.glsl"

uniform vec3 u_ground_albedo;

layout(location = 0) out vec4 surface;  // radiance before the air, and distance or NO_HIT_M
layout(location = 1) out float surface_shadow;  // the fraction of the key light that clouds take away

void main() {
    Ray ray = view_ray(gl_FragCoord.xy);
    float distance_m = HAS_GROUND == 1 ? distance_down_to(ray, 0.0) : NO_HIT_M;
    vec3 position_m = ray_point(ray, distance_m < NO_HIT_M ? distance_m : 0.0);
    float lit = cloud_shadow(position_m) * painted_shadow(position_m);
    vec3 irradiance = key_light(position_m) * max(u_key_direction.z, 0.0) * lit + diffuse_irradiance(position_m);
    surface = vec4(u_ground_albedo / PI * irradiance, distance_m);
    surface_shadow = 1.0 - lit;
}
