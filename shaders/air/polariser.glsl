// A polarising filter. Light that a molecule has scattered once is polarised across the plane of sun and ray.
uniform vec4 u_polariser;  // the axis whose light it stops, and its strength

const float MOST_POLARISATION = 0.94;  // at right angles; molecules are not quite round

// What the filter leaves of that light, against light that is not polarised.
float polarised_share(vec3 direction, vec3 light) {
    vec3 across = cross(direction, light);
    float sine_squared = dot(across, across);
    vec3 axis = u_polariser.xyz - dot(u_polariser.xyz, direction) * direction;
    float aligned = square(dot(across, axis)) / max(sine_squared * dot(axis, axis), 1e-12);
    return 1.0 - u_polariser.w * MOST_POLARISATION * sine_squared / (2.0 - sine_squared) * (2.0 * aligned - 1.0);
}
