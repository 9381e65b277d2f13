// Real cloud fields end. A layer's shadow fades out as the beam meets it between these distances, which lets a setting
// sun in under an endless one.
const vec2 SHADOW_FADE_M = vec2(60e3, 120e3);
