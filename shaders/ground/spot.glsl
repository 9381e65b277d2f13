// What the survey finds in a pixel, and its packed form.

struct Spot {
    float distance_m;
    vec3 normal;
    vec3 albedo;
    float sky;  // the share of the sky's light that reaches it
    float leafy;  // 1 for grass and leaves, 0 for rock and snow
    float depth_m;  // of the water over it; 0 on dry land
};

uniform int u_survey_shift;  // from a row of the target to its row in the survey

uvec4 pack_spot(Spot spot) {
    return uvec4(
        floatBitsToUint(spot.distance_m), packSnorm4x8(vec4(0.0, 0.0, spot.normal.z, spot.leafy)) & 0xffff0000u
            | packHalf2x16(vec2(spot.depth_m, 0.0)),
        packSnorm2x16(spot.normal.xy), packUnorm4x8(vec4(sqrt(spot.albedo), spot.sky)));
}

Spot unpack_spot(uvec4 bits) {
    vec4 colour = unpackUnorm4x8(bits.w);
    vec2 rest = unpackSnorm4x8(bits.y).zw;
    return Spot(
        uintBitsToFloat(bits.x), vec3(unpackSnorm2x16(bits.z), rest.x), colour.rgb * colour.rgb, colour.a, rest.y,
        unpackHalf2x16(bits.y).x);
}
