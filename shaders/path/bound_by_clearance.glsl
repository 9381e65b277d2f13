// Bounds any medium: by what it says of the room round the ray's origin, and beyond that by its greatest extinction.

Bound medium_bound(Ray ray, float entry_m, vec2 room) {
    bool is_thin = room.y > 0.0 && entry_m < room.x;
    return is_thin ? Bound(entry_m, room.x, room.y * medium_majorant_per_m) : Bound(max(entry_m, room.x), NO_HIT_M, medium_majorant_per_m);
}

vec2 medium_room(vec3 position_m) {
    float clearance_m = medium_clearance_m(position_m);
    vec2 thinness = medium_thinness(position_m);
    return clearance_m > thinness.x || thinness.x == 0.0 ? vec2(clearance_m, 0.0) : thinness;
}
