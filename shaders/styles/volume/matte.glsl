// The shape of `matte` clouds: five octaves of noise that thicken downward, masked softly at base and top.

uniform vec2 u_modulation;  // its strength, and where the seed puts it
vec2 modulation = HOIST(u_modulation);

// A few crossing waves, each some clouds long, that tile as the noise does.
float slow_swell(vec2 place) {
#if LOOPING
    place -= noise_origin;  // in a loop the clouds blow through them
#endif
    vec3 turns = vec3(dot(place, vec2(2, 1)), dot(place, vec2(-1, 3)), dot(place, vec2(1, -1))) + modulation.y * vec3(1, 3, 7);
    return dot(sin(2.0 * PI * turns), vec3(0.8));
}

float broad_field(vec3 at, float rise) {
    return fbm(at, 0, 1) + modulation.x * slow_swell(at.xy) - 5.0 * square(rise - 0.3);
}

float fine_field(vec3 at, float rise) { return fbm(at, 2, 4); }

float fine_margin() { return 2.2 * length(vec3(octave_weights[2], octave_weights[3], octave_weights[4])); }

float style_density(float excess, float rise) {
    return saturate(0.55 * excess) * ease(0.0, 0.25, rise) * ease(1.0, 0.85, rise);
}
