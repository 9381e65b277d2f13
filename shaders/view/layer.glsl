// What every layer's shader reads and writes. compose.frag stacks the layers by distance and adds the air.
#include "view/camera.glsl"

uniform sampler2D u_surface;  // the ground's radiance, and its distance or NO_HIT_M
uniform int u_surface_stride;  // the surface's texels across one of the layer's

layout(location = 0) out vec4 layer_light;  // radiance added; the fraction of the background that shows
layout(location = 1) out vec4 layer_extent;  // mean distance in metres; unscattered transmittance; see spread.glsl

float surface_distance_m() {
    ivec2 texel = ivec2(gl_FragCoord.xy) * u_surface_stride + u_surface_stride / 2;
    return texelFetch(u_surface, min(texel, textureSize(u_surface, 0) - 1), 0).a;
}
