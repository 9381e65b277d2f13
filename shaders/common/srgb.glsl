// The sRGB transfer curve, both ways, for values of 0 and above.

vec3 srgb_decoded(vec3 srgb) {
    return mix(pow((srgb + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, lessThanEqual(srgb, vec3(0.04045)));
}

vec3 srgb_encoded(vec3 linear) {
    return mix(1.055 * pow(linear + 1e-12, vec3(1.0 / 2.4)) - 0.055, 12.92 * linear, lessThan(linear, vec3(0.0031308)));
}
