// The shape of `matte` clouds: five octaves of noise that thicken downward, masked softly at base and top.

float broad_field(vec3 at, float rise) { return fbm(at, 0, 1) - 5.0 * square(rise - 0.3); }

float fine_field(vec3 at, float rise) { return fbm(at, 2, 4); }

float fine_margin() { return 2.2 * length(vec3(octave_weights[2], octave_weights[3], octave_weights[4])); }

float style_density(float excess, float rise) {
    return saturate(0.55 * excess) * ease(0.0, 0.25, rise) * ease(1.0, 0.85, rise);
}
