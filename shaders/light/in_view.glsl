// Spares the work on columns that the camera cannot see; see passes/light/wedge.py.
uniform vec3 u_wedge[2];  // the inward normal of each side, and how far the side is moved out

float outside_view_m(vec2 position_m) {
    return -min(dot(u_wedge[0], vec3(position_m, 1.0)), dot(u_wedge[1], vec3(position_m, 1.0)));
}
