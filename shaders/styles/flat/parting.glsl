// How much room objects and land leave to a dome's clouds: one map for each plane, stacked in one texture.

struct Parting {
    vec2 corner_m;
    vec2 per_m;
    float planes;
};

// 0 at an object, 1 from the clearance outward.
float room_for_cloud(sampler2D maps, Parting parting, vec2 position_m, float plane) {
    vec2 place = clamp((position_m - parting.corner_m) * parting.per_m, 0.01, 0.99);
    float distance = textureLod(maps, vec2(place.x, (place.y + plane) / parting.planes), 0.0).r;
    return smoothstep(0.0, 1.0, distance);
}
