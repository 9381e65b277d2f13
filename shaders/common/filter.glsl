// A GPU blends texels with weights of 8 bits, so a table that is much magnified comes out in 256 steps a texel.
// These fetches blend in full precision there. `Gpu` measures the device and sets COARSE_FILTERING; on llvmpipe it is 0
// and they cost no more than a plain fetch.

vec4 fine_fetch(sampler2D map, vec2 place) {
#if COARSE_FILTERING
    vec2 texels = vec2(textureSize(map, 0));
    vec2 at = place * texels - 0.5;
    vec2 share = fract(at);
    vec4 centres = (floor(at).xyxy + vec4(0.5, 0.5, 1.5, 1.5)) / texels.xyxy;
    return mix(
        mix(textureLod(map, centres.xy, 0.0), textureLod(map, centres.zy, 0.0), share.x),
        mix(textureLod(map, centres.xw, 0.0), textureLod(map, centres.zw, 0.0), share.x), share.y);
#else
    return textureLod(map, place, 0.0);
#endif
}

vec4 fine_fetch(sampler3D map, vec3 place) {
#if COARSE_FILTERING
    vec3 texels = vec3(textureSize(map, 0));
    vec3 at = place * texels - 0.5;
    vec4 sum = vec4(0.0);
    for (int corner = 0; corner < 8; corner++) {
        vec3 side = vec3(ivec3(corner, corner >> 1, corner >> 2) & 1);
        vec3 shares = mix(1.0 - fract(at), fract(at), side);
        sum += shares.x * shares.y * shares.z * textureLod(map, (floor(at) + side + 0.5) / texels, 0.0);
    }
    return sum;
#else
    return textureLod(map, place, 0.0);
#endif
}
