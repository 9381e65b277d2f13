uniform sampler2D u_light;
uniform float u_exposure_gain;
out vec4 pixel;

void main() {
    pixel = texelFetch(u_light, ivec2(gl_FragCoord.xy), 0);
    pixel.rgb *= u_exposure_gain;
#if !LINEAR
    pixel.rgb = pow(1.0 - exp(-1.5 * pixel.rgb), vec3(1.0 / 2.2));
#endif
}
