// One tile of a flat layer's shadow.
#include "styles/flat/sheet.glsl"

uniform float u_target_px;
out float opacity;

void main() {
    float excess = sheet_field(gl_FragCoord.xy / u_target_px) - threshold;
    opacity = ease(-0.45, 0.45, excess);
}
