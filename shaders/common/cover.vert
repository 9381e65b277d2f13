// One triangle that covers the viewport, at depth 0 so that it passes where a mask holds 0.
void main() {
    gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, -1.0, 1.0);
}
