// Catmull-Rom in five bilinear taps, at a place in pixels; a plain bilinear fetch would blur the picture.
vec4 sharp_fetch(sampler2D picture, vec2 px) {
    vec2 size_px = vec2(textureSize(picture, 0));
    vec2 centre = floor(px - 0.5) + 0.5;
    vec2 f = px - centre;
    vec2 before = -0.5 * f * (1.0 - f) * (1.0 - f);
    vec2 after = -0.5 * f * f * (1.0 - f);
    vec2 middle = 1.0 - before - after;
    vec2 within = centre + f * (0.5 + f * (2.0 - 1.5 * f)) / middle;
    vec4 sum = middle.x * middle.y * textureLod(picture, within / size_px, 0.0)
        + before.x * middle.y * textureLod(picture, vec2(centre.x - 1.0, within.y) / size_px, 0.0)
        + after.x * middle.y * textureLod(picture, vec2(centre.x + 2.0, within.y) / size_px, 0.0)
        + before.y * middle.x * textureLod(picture, vec2(within.x, centre.y - 1.0) / size_px, 0.0)
        + after.y * middle.x * textureLod(picture, vec2(within.x, centre.y + 2.0) / size_px, 0.0);
    return sum / (middle.x + middle.y - middle.x * middle.y);
}
