// How a layer lies along a ray, so that others can come between its clouds: three points, nearest first, each with its
// part of the opacity and of the light. It is packed in two floats; zeros say that all lies at the mean distance.
const float SPREAD_CODES_AN_OCTAVE = 51.0;
const uvec3 SPREAD_CODE_SHIFTS = uvec3(0, 10, 20);
const uvec4 SPREAD_PART_SHIFTS = uvec4(0, 7, 14, 21);
const uint SPREAD_MOST_CODE = 1023u, SPREAD_MOST_PART = 127u;
const uint SPREAD_BIAS = 1u << 29;  // makes any 30 bits an ordinary float, which every driver passes on unchanged
const float HAZE_SCALE_M = 20000.0;  // beyond which more distance adds little more haze

struct Spread {
    vec3 codes;  // logarithms of the distances
    vec3 opacities;  // these sum to 1
    vec3 lights;  // and these
};

vec4 spread_codes(vec4 distances_m) { return SPREAD_CODES_AN_OCTAVE * log2(2.0 + distances_m); }

vec3 spread_distances_m(Spread spread) { return exp2(spread.codes / SPREAD_CODES_AN_OCTAVE) - 2.0; }

float farthest_point_m(Spread spread) {
    vec3 points_m = spread_distances_m(spread) * step(1e-6, spread.opacities);
    return max(points_m.x, max(points_m.y, points_m.z));
}

vec3 running_parts(vec4 parts) { return (parts.x + vec3(0.0, parts.y, parts.y + parts.z)) / (dot(parts, vec4(1.0)) + 1e-30); }

// Of four points, the two that lie closest become one. `random` rounds without bias.
vec2 packed_spread(vec4 distances_m, vec4 opacities, vec4 lights, float random) {
    vec4 codes = spread_codes(distances_m);
    vec3 gaps = vec3(codes.yz - codes.xy, opacities.w > 0.0 ? codes.w - codes.z : -1e3);
    bvec2 skips = bvec2(gaps.x < min(gaps.y, gaps.z), min(gaps.x, gaps.y) < gaps.z);
    vec3 opacity = running_parts(opacities), light = running_parts(lights);
    vec4 ends = vec4(mix(opacity.xy, opacity.yz, skips), mix(light.xy, light.yz, skips));
    uvec3 places = min(uvec3(vec3(codes.x, mix(codes.yz, codes.zw, skips)) + random), SPREAD_MOST_CODE) << SPREAD_CODE_SHIFTS;
    uvec4 parts = min(uvec4(ends * float(SPREAD_MOST_PART) + random), SPREAD_MOST_PART) << SPREAD_PART_SHIFTS;
    return uintBitsToFloat(SPREAD_BIAS + uvec2(places.x | places.y | places.z, parts.x | parts.y | parts.z | parts.w));
}

Spread unpacked_spread(vec4 extent) {
    uvec2 bits = floatBitsToUint(extent.zw) - SPREAD_BIAS;
    bool is_spread = extent.z > 0.0;
    vec4 ends = is_spread ? vec4((bits.yyyy >> SPREAD_PART_SHIFTS) & SPREAD_MOST_PART) / float(SPREAD_MOST_PART) : vec4(1.0);
    vec3 codes = is_spread ? vec3((bits.xxx >> SPREAD_CODE_SHIFTS) & SPREAD_MOST_CODE) : spread_codes(extent.xxxx).xyz;
    return Spread(codes, vec3(ends.xy, 1.0) - vec3(0.0, ends.xy), vec3(ends.zw, 1.0) - vec3(0.0, ends.zw));
}
