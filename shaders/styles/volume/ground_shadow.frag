// A marched layer's opacity toward the light, from each place on its base.
#include "styles/volume/volume.glsl"

uniform float u_target_px;
uniform vec4 u_mapped_m;  // the map's low corner and its edges
uniform vec2 u_slant;  // metres toward the light for each metre up
out float opacity;

const int STEPS = 14;
const float SOFTENING = 0.3;  // a fudge: light that is scattered forward blurs a shadow's edge

void main() {
    vec3 start_m = vec3(u_mapped_m.xy + gl_FragCoord.xy / u_target_px * u_mapped_m.zw, base_m);
    vec3 step_m = vec3(u_slant, 1.0) / (per_thickness_m * float(STEPS));
    float sum = 0.0;
    for (int i = 0; i < STEPS; i++) {
        sum += broad_density(probe(start_m + (float(i) + 0.5) * step_m));
    }
    opacity = 1.0 - exp(-SOFTENING * sum * extinction_per_m * length(step_m));
}
