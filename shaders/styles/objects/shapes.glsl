// The scene's objects: the spheres first, then the boxes.
#include "common/math.glsl"
#include "common/planet.glsl"

#if OBJECT_COUNT > 0
uniform vec3 u_object_centres_m[OBJECT_COUNT];
uniform vec3 u_object_halves_m[OBJECT_COUNT];  // half the edges of a box; a sphere's radius, three times
uniform vec2 u_object_turns[OBJECT_COUNT];  // the cosine and sine of the heading

vec3 into_object(int index, vec3 vector) {
    vec2 turn = u_object_turns[index];
    return vec3(mat2(turn.x, turn.y, -turn.y, turn.x) * vector.xy, vector.z);
}

vec3 out_of_object(int index, vec3 vector) { return into_object(index, vector * vec3(1, -1, 1)) * vec3(1, -1, 1); }

// The ray's start, from the object's centre. Rays are straight here, so the object sinks with the planet's curve.
vec3 start_from_object_m(int index, Ray ray) {
    vec3 offset_m = ray.origin_m - u_object_centres_m[index];
    return offset_m + vec3(0.0, 0.0, dot(offset_m.xy, offset_m.xy) / (2.0 * PLANET_RADIUS_M));
}

// The distances between which a ray is inside an object grown by a margin. They cross over, smoothly, as it misses.
vec2 object_span_m(int index, Ray ray, float margin_m) {
    vec3 start_m = start_from_object_m(index, ray);
    vec3 half_m = u_object_halves_m[index] + margin_m;
    if (index < SPHERE_COUNT) {
        float closest_m = -dot(start_m, ray.direction);
        vec3 miss_m = start_m + closest_m * ray.direction;
        float squared = square(half_m.x) - dot(miss_m, miss_m);
        return closest_m + vec2(-1.0, 1.0) * sign(squared) * sqrt(abs(squared));
    }
    vec3 direction = into_object(index, ray.direction);
    vec3 per_m = 1.0 / mix(direction, vec3(1e-9), lessThan(abs(direction), vec3(1e-9)));
    vec3 middle_m = -into_object(index, start_m) * per_m;
    vec3 enter_m = middle_m - half_m * abs(per_m);
    vec3 leave_m = middle_m + half_m * abs(per_m);
    return vec2(max(enter_m.x, max(enter_m.y, enter_m.z)), min(leave_m.x, min(leave_m.y, leave_m.z)));
}

// The outward normal where a ray meets an object.
vec3 object_normal(int index, Ray ray, float distance_m) {
    vec3 offset_m = start_from_object_m(index, ray) + distance_m * ray.direction;
    vec3 local_m = into_object(index, offset_m);
    vec3 outside_m = abs(local_m) - u_object_halves_m[index];
    vec3 face = step(max(outside_m.yzx, outside_m.zxy), outside_m) * sign(local_m);
    vec3 normal = index < SPHERE_COUNT ? offset_m : out_of_object(index, face);
    return normal / max(length(normal), 1e-9);
}

// To the nearest object's skin; negative inside.
float objects_distance_m(vec3 position_m) {
    float nearest_m = NO_HIT_M;
    for (int index = 0; index < OBJECT_COUNT; index++) {
        vec3 offset_m = position_m - u_object_centres_m[index];
        vec3 outside_m = abs(into_object(index, offset_m)) - u_object_halves_m[index];
        float to_box_m = length(max(outside_m, 0.0)) + min(max(outside_m.x, max(outside_m.y, outside_m.z)), 0.0);
        nearest_m = min(nearest_m, index < SPHERE_COUNT ? length(offset_m) - u_object_halves_m[index].x : to_box_m);
    }
    return nearest_m;
}
#endif
