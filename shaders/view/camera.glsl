// From a pixel to its ray. Rows run downward, in targets as in files.
#include "common/math.glsl"
#include "common/planet.glsl"

#define PERSPECTIVE 0
#define EQUIRECTANGULAR 1
#define FISHEYE 2

uniform vec3 u_camera_m;  // map position; east and north are 0 but for its travel while the shutter is open
uniform mat3 u_camera_axes;  // right, up, forward
uniform float u_fov_rad;
uniform float u_pixel_angle_rad;  // of one of the target's texels, at the picture's centre
uniform vec2 u_picture_size_px;
uniform vec2 u_tile_origin_px;
uniform float u_texel_px;  // the picture's pixels across one of the target's texels
uniform vec2 u_jitter;  // this sample's offset from a texel's centre, in texels
uniform float u_shutter_offset_s;  // this sample's instant, in world seconds from the frame's
uniform bool u_mirrored;  // whether the rays are those that level water reflects
uniform float u_mirror_altitude_m;

// Where a place in the target, such as gl_FragCoord.xy, lies in the whole picture for this sample.
vec2 picture_px(vec2 texel) {
    precise vec2 px = (u_tile_origin_px + texel * u_texel_px) + u_jitter * u_texel_px;  // rounds alike in every tile
    return px;
}

// From the picture's centre, y up, in half widths.
vec2 lens_offset(vec2 px) { return (2.0 * px - u_picture_size_px) / u_picture_size_px.x * vec2(1.0, -1.0); }

vec3 camera_direction(vec2 px) {
    vec2 offset = lens_offset(px);
#if PROJECTION == PERSPECTIVE
    vec3 direction = normalize(vec3(offset * tan(0.5 * u_fov_rad), 1.0));
#elif PROJECTION == EQUIRECTANGULAR
    float azimuth = offset.x * PI;
    float elevation = (0.5 - px.y / u_picture_size_px.y) * PI;
    vec3 direction = vec3(sin(azimuth) * cos(elevation), sin(elevation), cos(azimuth) * cos(elevation));
#else
    float radius = max(length(offset), 1e-9);  // equidistant: the angle grows with the radius
    float angle = 0.5 * u_fov_rad * radius;
    vec3 direction = vec3(offset / radius * sin(angle), cos(angle));
#endif
    return u_camera_axes * direction;
}

// 0 outside a fisheye's image circle, which spans the picture's width.
float lens_coverage(vec2 px) {
#if PROJECTION == FISHEYE
    return saturate((1.0 - length(lens_offset(px))) * 0.5 * u_picture_size_px.x + 0.5);
#else
    return 1.0;
#endif
}

Ray view_ray(vec2 texel) {
    Ray ray = Ray(u_camera_m, camera_direction(picture_px(texel)));
    float distance_m = distance_down_to(ray, u_mirror_altitude_m);
    bool meets = distance_m < NO_HIT_M;
    vec2 place_m = ray.origin_m.xy + (meets ? distance_m : 0.0) * ray.direction.xy;
    vec3 arriving = local_direction(ray.direction, place_m - ray.origin_m.xy);
    ray.origin_m = u_mirrored ? vec3(place_m, u_mirror_altitude_m) : ray.origin_m;
    ray.direction = u_mirrored ? vec3(arriving.xy, abs(arriving.z)) : ray.direction;
    return ray;
}
