// Marks every pixel as sky; ground.frag then draws only where ground may be.
#include "common/planet.glsl"

layout(location = 0) out vec4 surface;
layout(location = 1) out float surface_shadow;

void main() {
    surface = vec4(0.0, 0.0, 0.0, NO_HIT_M);
    surface_shadow = 0.0;
}
