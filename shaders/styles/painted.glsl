// How a stylised layer hands its colours to the compose pass.
#include "view/layer.glsl"

uniform float u_exposure_gain;

// `colour` is premultiplied, and is what the picture is to show before the tone curve.
void write_layer(vec3 colour, float transmittance, float distance_m) {
    layer_light = vec4(min(colour / u_exposure_gain, 1e30), transmittance);
    layer_extent = vec4(transmittance < 1.0 ? distance_m : NO_HIT_M, transmittance, 0.0, 0.0);
}
