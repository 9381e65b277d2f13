// For each column of one tile, the threshold below which it counts as covered. The quantiles of these are the
// thresholds for each coverage.
#include "styles/volume/volume.glsl"

uniform float u_target_px;
out float covering_threshold;

const int LEVELS = 16;
const float COVERED_DENSITY = 0.03;  // a column's mean; half opaque at the default extinctions and heights

float level_rise(int level) { return (float(level) + 0.5) / float(LEVELS); }

void main() {
    float field[LEVELS];
    for (int level = 0; level < LEVELS; level++) {
        float rise = level_rise(level);
        vec3 at = vec3(gl_FragCoord.xy / u_target_px, rise / per_thickness_m * noise_per_m);
        field[level] = broad_field(at, rise) + fine_field(at, rise);
    }
    covering_threshold = 0.0;
    for (float stride = 4.0; stride > 0.0005; stride *= 0.5) {  // bisection
        float sum = 0.0;
        for (int level = 0; level < LEVELS; level++) {
            sum += style_density(field[level] - covering_threshold, level_rise(level));
        }
        covering_threshold += sum > COVERED_DENSITY * float(LEVELS) ? stride : -stride;
    }
}
