// How a layer's opacity is spread along a ray: the distance of a point in each quarter of it, from the nearest.
// Two distances share a float, as logarithms of 12 bits. Zeros say that all of it lies at the layer's mean distance.
const float SPREAD_CODES = 4096.0;
const float SPREAD_CODES_AN_OCTAVE = 200.0;

vec4 spread_codes(vec4 distances_m) { return SPREAD_CODES_AN_OCTAVE * log2(2.0 + distances_m); }

vec2 packed_spread(vec4 distances_m) {
    vec4 codes = floor(spread_codes(distances_m) + 0.5);
    return codes.xz * SPREAD_CODES + codes.yw;
}

vec4 unpacked_spread_codes(vec4 extent) {
    vec2 high = floor(extent.zw / SPREAD_CODES);
    return extent.z > 0.0 ? vec4(high, extent.zw - high * SPREAD_CODES).xzyw : spread_codes(extent.xxxx);
}
