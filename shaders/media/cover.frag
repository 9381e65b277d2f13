// The optical depth straight down through a medium, for measuring how much ground it covers.
#include "common/hash.glsl"
#include "media/medium.glsl"

uniform float u_span_m;
uniform float u_columns;
out float depth;

void main() {
    const int STEPS = 40;
    vec3 random = unit_vec3(hash(ivec2(gl_FragCoord.xy), 0u));
    vec2 place_m = ((floor(gl_FragCoord.xy) + random.xy) / u_columns - 0.5) * u_span_m;
    float thickness_m = u_medium_altitudes_m.y - u_medium_altitudes_m.x;
    depth = 0.0;
    int step = 0;
    do {
        // Steps are shortest at the base, where the smallest clouds are.
        float along = (float(step) + random.z) / float(STEPS);
        vec3 position_m = vec3(place_m, u_medium_altitudes_m.x + along * along * thickness_m);
        depth += medium_extinction(position_m, 0.0) * 2.0 * along * thickness_m / float(STEPS);
    } while (++step < STEPS);
}
