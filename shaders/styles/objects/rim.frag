// Pixels that objects fill in part are a layer, so that what lies behind them shows through.
#include "view/layer.glsl"

uniform sampler2D u_object_light;
uniform sampler2D u_object_extent;
uniform sampler2D u_object_mask;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec4 light = texelFetch(u_object_light, texel, 0);
    bool is_rim = texelFetch(u_object_mask, texel, 0).r == 0.0 && light.a < 0.99;
    layer_light = is_rim ? vec4(light.rgb * light.a, 1.0 - light.a) : vec4(0.0, 0.0, 0.0, 1.0);
    layer_extent = vec4(is_rim ? texelFetch(u_object_extent, texel, 0).x : NO_HIT_M, layer_light.a, 0.0, 0.0);
}
