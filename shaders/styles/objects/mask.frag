// Keeps the pixels that may hold some part of an object.
#include "view/camera.glsl"
#include "styles/objects/shapes.glsl"

void main() {
    Ray ray = view_ray(gl_FragCoord.xy);
    bool is_near = false;
    for (int index = 0; index < OBJECT_COUNT; index++) {
        float farthest_m = distance(ray.origin_m, u_object_centres_m[index]) + length(u_object_halves_m[index]);
        vec2 span_m = object_span_m(index, ray, farthest_m * u_pixel_angle_rad);
        is_near = is_near || (span_m.x < span_m.y && span_m.y > 0.0);
    }
    gl_FragDepth = is_near ? 0.0 : 1.0;
}
