// Map positions: metres east and north of the camera, and altitude. In them the planet is flat and a straight ray is
// a parabola, which is within 30 m of the sphere's geometry out to 500 km.

const float PLANET_RADIUS_M = 6371000.0;
const float NO_HIT_M = 1e9;

struct Ray {
    vec3 origin_m;
    vec3 direction;  // at the origin, where z is up
};

float ray_bend_per_m(Ray ray) { return dot(ray.direction.xy, ray.direction.xy) / (2.0 * PLANET_RADIUS_M); }

vec3 ray_point(Ray ray, float distance_m) {
    return ray.origin_m + distance_m * vec3(ray.direction.xy, ray.direction.z + distance_m * ray_bend_per_m(ray));
}

// A direction that is fixed in space, such as the sun's, against the horizon of a place `offset_m` away.
vec3 local_direction(vec3 direction, vec2 offset_m) {
    return vec3(direction.xy, direction.z + dot(offset_m, direction.xy) / PLANET_RADIUS_M);
}

// The distances between which the ray's whole line is below an altitude; x > y if it never is.
vec2 span_below(Ray ray, float altitude_m) {
    float a = max(ray_bend_per_m(ray), 1e-12);  // keeps a vertical ray's far root finite
    float b = ray.direction.z;
    float c = ray.origin_m.z - altitude_m;
    float discriminant = b * b - 4.0 * a * c;
    // This form of the roots does not cancel.
    float q = -0.5 * (b + (b < 0.0 ? -1.0 : 1.0) * sqrt(max(discriminant, 1e-20)));
    vec2 roots_m = vec2(q / a, c / q);
    return discriminant > 0.0 ? vec2(min(roots_m.x, roots_m.y), max(roots_m.x, roots_m.y)) : vec2(NO_HIT_M, -NO_HIT_M);
}

// How far the ray goes until it comes down to an altitude, or NO_HIT_M.
float distance_down_to(Ray ray, float altitude_m) {
    vec2 span_m = span_below(ray, altitude_m);
    return span_m.x >= 0.0 && ray.direction.z < 0.0 ? span_m.x : NO_HIT_M;
}

// The distances between which the ray is within a box of map positions, sideways only; x > y if it never is.
vec2 span_within(Ray ray, vec2 low_m, vec2 high_m) {
    vec2 direction = mix(ray.direction.xy, vec2(1e-9), lessThan(abs(ray.direction.xy), vec2(1e-9)));
    vec2 to_low_m = (low_m - ray.origin_m.xy) / direction;
    vec2 to_high_m = (high_m - ray.origin_m.xy) / direction;
    vec2 enter_m = min(to_low_m, to_high_m);
    vec2 leave_m = max(to_low_m, to_high_m);
    return vec2(max(enter_m.x, enter_m.y), min(leave_m.x, leave_m.y));
}
