// One step down or up the pyramid: a weighted sum of two blurred levels.
uniform sampler2D u_sources[2];
uniform vec2 u_shares;
uniform vec2 u_target_size;

out vec4 blurred;

// Six taps on a circle keep the glow round.
vec4 blur(sampler2D source, vec2 uv) {
    vec2 texel = 1.0 / vec2(textureSize(source, 0));
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 6; i++) {
        float turn = (float(i) + 0.25) * 1.04719755;
        sum += textureLod(source, uv + texel * vec2(cos(turn), sin(turn)), 0.0);
    }
    return sum / 6.0;
}

void main() {
    vec2 uv = gl_FragCoord.xy / u_target_size;
    blurred = u_shares.x * blur(u_sources[0], uv) + u_shares.y * blur(u_sources[1], uv);
}
