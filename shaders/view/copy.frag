uniform sampler2D u_source;
uniform int u_apron_px;  // left out on each side
out vec4 copied;

void main() { copied = texelFetch(u_source, ivec2(gl_FragCoord.xy) + u_apron_px, 0); }
