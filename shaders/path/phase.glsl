// Phase functions from the tables that passes/path/phase_table.py makes.
#include "common/math.glsl"

uniform sampler2D u_phase_values;
uniform sampler2D u_phase_turns;

// Per steradian: the wide part, and the forward peak. A medium's row 0 has no peak, and row n its n-fold convolution.
vec2 phase_values(int row, vec3 direction, vec3 toward_light) {
    float apart = distance(direction, toward_light);
    float along = apart / (apart + length(direction + toward_light));
    vec2 texel = vec2(along * float(PHASE_ANGLES - 1), row) + 0.5;
    return textureLod(u_phase_values, texel / vec2(PHASE_ANGLES, PHASE_ROWS * MEDIUM_COUNT), 0.0).rg;
}

// One minus the cosine of an angle drawn from the wide part.
float phase_turn(int medium, float random) {
    vec2 texel = vec2(random * float(PHASE_ANGLES - 1), medium) + 0.5;
    return textureLod(u_phase_turns, texel / vec2(PHASE_ANGLES, MEDIUM_COUNT), 0.0).r;
}

// The same for a phase function that goes as 1 + slope * cosine.
float linear_turn(float slope, float random) {
    return 1.0 - (4.0 * random - 2.0 + slope) / (1.0 + sqrt(square(1.0 - slope) + 4.0 * slope * random));
}

// A direction about an axis; `turn` is one minus their cosine. The basis is that of Duff et al. 2017.
vec3 turned(vec3 axis, float turn, float random) {
    float side = axis.z < 0.0 ? -1.0 : 1.0;
    float a = -1.0 / (side + axis.z);
    float b = axis.x * axis.y * a;
    vec3 first = vec3(1.0 + side * axis.x * axis.x * a, side * b, -side * axis.x);
    vec3 second = vec3(b, side + axis.y * axis.y * a, -axis.y);
    float sine = sqrt(max(turn * (2.0 - turn), 0.0));
    float azimuth = 2.0 * PI * random;
    return normalize((1.0 - turn) * axis + sine * (cos(azimuth) * first + sin(azimuth) * second));
}
