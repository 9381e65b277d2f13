// What gl/snapping.py puts in place of filtered fetches. Between mipmaps, the finer one's grid is used.
#define ON_WEIGHT_GRID(place, texels) ((round(((place) * (texels) - 0.5) * 256.0) / 256.0 + 0.5) / (texels))

vec2 snapped(sampler2D map, vec2 place, float level) {
    return ON_WEIGHT_GRID(place, vec2(max(textureSize(map, 0) >> int(clamp(level, 0.0, 30.0)), 1)));
}

vec3 snapped(sampler3D map, vec3 place, float level) {
    return ON_WEIGHT_GRID(place, vec3(max(textureSize(map, 0) >> int(clamp(level, 0.0, 30.0)), 1)));
}

#define snapped_textureLod(map, place, level) textureLod(map, snapped(map, place, level), level)
#define snapped_textureLodOffset(map, place, level, by) textureLodOffset(map, snapped(map, place, level), level, by)
#define snapped_texture(map, place) texture(map, snapped(map, place, 0.0))
