// What the march would give where there is no cloud.
#include "view/layer.glsl"

void main() {
    layer_light = vec4(0.0, 0.0, 0.0, 1.0);
    layer_extent = vec4(NO_HIT_M, 1.0, 0.0, 0.0);
}
