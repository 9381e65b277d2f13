// Reads a ramp of one texel between two steps of an 8-bit weight, where only a finer filter gives the true value.
uniform sampler2D u_ramp;
uniform float u_share;

out float value;

void main() { value = textureLod(u_ramp, vec2(0.25 + 0.5 * u_share, 0.5), 0.0).r; }
