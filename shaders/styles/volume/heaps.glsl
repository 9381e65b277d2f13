// The shape of `classic` and `box` clouds: broad noise under a height profile, eroded by fine noise.

uniform float u_taper;
uniform float u_erosion;
uniform float u_wisps;

float taper = HOIST(u_taper);
float erosion = HOIST(u_erosion);
float wisps = HOIST(u_wisps);

const float CORE_EXCESS = 0.35;  // the density is full this far above the threshold
const float WISP_EXCESS = 0.5;  // veils reach this far below it

float broad_field(vec3 at, float rise) {
    float widest = mix(0.5, 0.1, taper);
    float narrowing = rise < widest ? 1.0 - rise / widest : (rise - widest) / (1.0 - widest);
    // Heaps stand upright, so their broadest octave changes slowly with height.
    float broadest = octave_weights[0] * octave(at * vec3(1.0, 1.0, 1.0 - 0.7 * taper), 0);
    return broadest + fbm(at, 1, 2) - 3.2 * narrowing * narrowing;
}

float fine_field(vec3 at, float rise) {
    return erosion * (0.42 * octave(at, 3) + 0.24 * octave(at, 4) + (0.08 + 0.2 * wisps) * octave(at, 5));
}

float fine_margin() { return erosion + WISP_EXCESS * wisps; }

float style_density(float excess, float rise) {
    float veil = 0.12 * wisps * square(saturate(1.0 + excess / (WISP_EXCESS * wisps + 1e-6)));
    return max(saturate(excess / CORE_EXCESS), veil) * saturate(30.0 * min(rise, 1.0 - rise));
}
