// The greatest value of the field in each column of one tile. Its quantiles are the thresholds for each coverage.
#include "styles/volume/volume.glsl"

uniform float u_target_px;
out float peak;

const int LEVELS = 12;

void main() {
    peak = -1e9;
    for (int level = 0; level < LEVELS; level++) {
        float rise = (float(level) + 0.5) / float(LEVELS);
        vec3 at = vec3(gl_FragCoord.xy / u_target_px, rise / per_thickness_m * noise_per_m);
        peak = max(peak, broad_field(at, rise) + fine_field(at, rise));
    }
}
