// Puts a plate over the displayed picture. Where nothing blends, texels are copied, so that no bit changes.
#include "common/srgb.glsl"
#include "light/shade.glsl"
#include "styles/shadow.glsl"
#include "styles/flat/perspective.glsl"

uniform sampler2D u_picture;
uniform sampler2D u_plate;  // sRGB, with straight alpha
uniform sampler2D u_plate_ground;  // where shadows may fall
uniform vec3 u_plate_shadow;
uniform vec2 u_scroll;  // the height and the perspective of the scrolling layer whose space the ground takes

out vec4 pixel;

const float SCROLL_SQUASH = 2.0;  // a fudge: ground is seen more nearly edge-on than the sky
const float HORIZON_SLOPE = 0.09;  // shadows fade into the haze within this of the horizon

// How much cloud shadow lies on the ground that a pixel shows.
float shadow_at(vec2 px) {
    Ray ray = Ray(u_camera_m, camera_direction(px));
    float slope = -ray_slope(ray.direction);
#if SCROLL_GROUND
    float range_m = u_scroll.x * scroll_range(SCROLL_SQUASH * max(slope, 0.0), u_scroll.y);
    vec3 position_m = vec3(range_m * ray_heading(ray.direction), 0.0);
    float footprint_m = 3.0 * range_m * u_pixel_angle_rad;
#else
    vec3 position_m = vec3(max(u_camera_m.z, 0.0) / max(slope, 1e-3) * ray_heading(ray.direction), 0.0);
    float footprint_m = ground_footprint_m(position_m);
#endif
    float lit = cloud_shadow(position_m) * painted_shadow(position_m, footprint_m);
    return saturate(1.0 - lit) * ease(0.0, HORIZON_SLOPE, slope);
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec4 picture = texelFetch(u_picture, texel, 0);
    vec4 plate = texelFetch(u_plate, texel, 0);
    float shadow = shadow_at(u_tile_origin_px + gl_FragCoord.xy) * texelFetch(u_plate_ground, texel, 0).r;
    vec4 front = plate.a * vec4(srgb_decoded(plate.rgb) * mix(vec3(1.0), u_plate_shadow, shadow), 1.0);
#if LINEAR
    pixel = front + (1.0 - plate.a) * picture;
#else
    vec4 blend = front + (1.0 - plate.a) * picture.a * vec4(srgb_decoded(picture.rgb), 1.0);
    pixel = vec4(srgb_encoded(blend.rgb / max(blend.a, 1e-6)), blend.a);
    pixel = plate.a == 0.0 ? picture : plate.a == 1.0 && shadow == 0.0 ? plate : pixel;
#endif
}
