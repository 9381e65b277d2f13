// How much of each constituent lies between a point and space, against a vertical path from the ground.
// Across: the root of the direction's sine above the horizon's. Up: the root of the altitude.
#include "air/profile.glsl"

const int STEPS = 48;

out vec4 columns;

void main() {
    vec2 unit = table_unit(gl_FragCoord.xy, COLUMNS_SIZE);
    float altitude_m = square(unit.y) * AIR_TOP_M;
    float sine = min(horizon_sine(altitude_m) + 1.2 * square(unit.x), 1.0);
    Ray ray = Ray(vec3(0.0, 0.0, altitude_m), vec3(sqrt(1.0 - sine * sine), 0.0, sine));
    float end_m = max(span_below(ray, 1.2 * AIR_TOP_M).y, 0.0);
    float lowest_m = sine < 0.0 ? -sine / (2.0 * ray_bend_per_m(ray)) : 0.0;
    columns = vec4(0.0);
    for (int i = 0; i < STEPS; i++) {  // outward both ways from the lowest point, where the air is densest
        float share = (float(i) + 0.5) / float(STEPS);
        float before_m = ray_point(ray, lowest_m * (1.0 - share * share)).z;
        float after_m = ray_point(ray, mix(lowest_m, end_m, share * share)).z;
        columns += 2.0 * share / float(STEPS)
            * (lowest_m * air_densities_per_m(before_m) + (end_m - lowest_m) * air_densities_per_m(after_m));
    }
}
