// Keeps the blocks that are too rough, for more samples.
uniform sampler2D u_roughness;
uniform float u_most_roughness;

void main() {
    gl_FragDepth = texelFetch(u_roughness, ivec2(gl_FragCoord.xy) / ROUGHNESS_BLOCK, 0).r > u_most_roughness ? 0.0 : 1.0;
}
