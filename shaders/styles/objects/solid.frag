// Pixels that objects fill become part of the surface, at which the cloud layers stop.

layout(early_fragment_tests) in;

uniform sampler2D u_object_light;
uniform sampler2D u_object_extent;

layout(location = 0) out vec4 surface;
layout(location = 1) out float surface_shadow;

void main() {
    vec4 light = texelFetch(u_object_light, ivec2(gl_FragCoord.xy), 0);
    vec2 extent = texelFetch(u_object_extent, ivec2(gl_FragCoord.xy), 0).xy;
    if (light.a < 0.99) discard;
    surface = vec4(light.rgb, extent.x);
    surface_shadow = extent.y;
}
