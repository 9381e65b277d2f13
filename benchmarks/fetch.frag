// Nothing but coherent trilinear fetches, for the machine's raw rate.
#include "noise/volumes.glsl"

uniform int u_fetches;
out vec4 sum;

void main() {
    vec3 place = vec3(gl_FragCoord.xy / 1000.0, 0.0);
    sum = vec4(0.0);
    int fetch = 0;
    do {
        place += vec3(0.003, 0.002, 0.006);
        sum += textureLod(u_noise, place, 0.0);
    } while (++fetch < u_fetches);
}
