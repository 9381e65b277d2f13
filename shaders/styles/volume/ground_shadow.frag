// A marched layer's opacity toward the light, from each place on its base.
#include "styles/volume/volume.glsl"

uniform float u_target_px;
uniform vec4 u_mapped_m;  // the map's low corner and its edges
uniform vec2 u_slant;  // metres toward the light for each metre up
out float opacity;

const int STEPS = 20;

void main() {
    vec3 start_m = vec3(u_mapped_m.xy + gl_FragCoord.xy / u_target_px * u_mapped_m.zw, base_m);
    vec3 step_m = vec3(u_slant, 1.0) / (per_thickness_m * float(STEPS));
    float peak = -1e9;
    for (int i = 0; i < STEPS; i++) {
        peak = max(peak, probe(start_m + (float(i) + 0.5) * step_m).excess);
    }
    // The field gives a softer edge than the optical depth would. A cloud's core is taken to span a third of the way.
    opacity = ease(-0.5, 0.5, peak) * (1.0 - exp(-extinction_per_m * length(step_m) * float(STEPS) / 3.0));
}
