// Blends a frame with the frame before, fetched from where the camera and the wind say that each pixel then was.
#include "view/camera.glsl"
#include "view/sharp_fetch.glsl"

uniform sampler2D u_source;
uniform sampler2D u_extras;  // see compose.frag
uniform sampler2D u_history;
uniform float u_history_scale;  // from its working units to this frame's
uniform float u_history_weight;
uniform vec3 u_earlier_camera_m;
uniform mat3 u_earlier_axes;
uniform float u_earlier_fov_rad;
uniform vec4 u_layer_moves_m[MOVING_LAYERS];  // east and north since the frame before; base and top
out vec4 blended;

const float TRUSTED_PX = 6.0;  // a frame

// The inverse of camera_direction, for the earlier camera; from 0 to 1 across the picture.
vec2 earlier_place(vec3 direction) {
    vec3 seen = direction * u_earlier_axes;
#if PROJECTION == EQUIRECTANGULAR
    return 0.5 + vec2(0.5 * atan(seen.x, seen.z + 1e-12), -asin(clamp(seen.y, -1.0, 1.0))) / PI;
#elif PROJECTION == PERSPECTIVE
    vec2 offset = seen.xy / (max(seen.z, 1e-6) * tan(0.5 * u_earlier_fov_rad));
#else
    vec2 offset = seen.xy / max(length(seen.xy), 1e-9) * acos(clamp(seen.z, -1.0, 1.0)) / (0.5 * u_earlier_fov_rad);
#endif
#if PROJECTION != EQUIRECTANGULAR
    return 0.5 + 0.5 * offset * vec2(1.0, -u_picture_size_px.x / u_picture_size_px.y);
#endif
}

vec2 wind_move_m(float altitude_m) {
    vec3 nearest = vec3(0.0, 0.0, NO_HIT_M);
    for (int i = 0; i < MOVING_LAYERS; i++) {
        float outside_m = max(u_layer_moves_m[i].z - altitude_m, altitude_m - u_layer_moves_m[i].w);
        nearest = outside_m < nearest.z ? vec3(u_layer_moves_m[i].xy, outside_m) : nearest;
    }
    return nearest.xy;
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec4 extras = texelFetch(u_extras, texel, 0);
    Ray ray = Ray(u_camera_m, camera_direction(gl_FragCoord.xy));
    float distance_m = extras.w > 1e-3 ? min(extras.w / extras.x, 1e6) : 1e6;
    vec3 point_m = ray.origin_m + distance_m * ray.direction;
    vec2 blown_m = extras.y > 0.5 * extras.w ? wind_move_m(ray_point(ray, distance_m).z) : vec2(0.0);
    point_m.xy -= blown_m;
    // One distance cannot place a deep cloud exactly, so the faster it crosses the picture the less its past counts.
    float weight = u_history_weight / (1.0 + square(length(blown_m) / (TRUSTED_PX * distance_m * u_pixel_angle_rad)));
    vec2 place = earlier_place(normalize(point_m - u_earlier_camera_m));

    // History that lies outside the range of this frame's neighbourhood is a ghost, and is pulled into it.
    vec4 now = texelFetch(u_source, texel, 0);
    vec4 low = now;
    vec4 high = now;
    for (int tap = 0; tap < 9; tap++) {
        ivec2 near = clamp(texel + ivec2(tap % 3, tap / 3) - 1, ivec2(0), textureSize(u_source, 0) - 1);
        low = min(low, texelFetch(u_source, near, 0));
        high = max(high, texelFetch(u_source, near, 0));
    }
    vec4 history = clamp(sharp_fetch(u_history, clamp(place, 0.0, 1.0) * u_picture_size_px) * vec4(vec3(u_history_scale), 1.0), low, high);
    blended = u_history_weight > 0.0 && place == clamp(place, 0.0, 1.0) ? mix(now, history, weight) : now;
}
