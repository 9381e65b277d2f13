// Farmland: districts with a grain of their own, each cut in two again and again. The outlines tile.
#include "common/hash.glsl"
#include "common/math.glsl"

const int DISTRICTS = 8;
const float DISTRICT_M = 1280.0;
const float FARMLAND_M = float(DISTRICTS) * DISTRICT_M;

struct Parcel {
    uint name;  // the same in every tile
    uint district;
    float edge_m;  // to the nearest boundary
    float hedge_m;  // the same, but a boundary counts as further off the fewer trees it has; negative in a copse
    vec2 furrows_m;  // the place along and across them
    vec2 centre_offset_m;  // from the centre of its district
};

// Most boundaries are bare or have a low hedge; some are rows of trees.
float hedge_setback_m(uint bits) { return 11.0 * square(unit_float(hash(bits))); }

Parcel parcel_at(vec2 place_m) {
    // Waves that fit the tile bend the boundaries.
    vec2 turns = place_m * (2.0 * PI / FARMLAND_M);
    place_m += 42.0 * sin(7.0 * turns.yx + 1.7 * sin(4.0 * turns)) + 7.0 * sin(29.0 * turns.yx + 11.0 * turns);

    ivec2 home = ivec2(floor(place_m / DISTRICT_M - 0.5));
    vec2 nearest_m = vec2(1e5), second_m = vec2(1e5);
    uint district = 0u, neighbour = 0u;
    for (int i = 0; i < 4; i++) {
        ivec2 cell = home + ivec2(i & 1, i >> 1);
        uint bits = hash(cell & (DISTRICTS - 1), 5u);
        vec2 offset_m = place_m - (vec2(cell) + 0.22 + 0.56 * unit_vec3(bits).xy) * DISTRICT_M;
        bool first = dot(offset_m, offset_m) < dot(nearest_m, nearest_m);
        bool second = dot(offset_m, offset_m) < dot(second_m, second_m);
        second_m = first ? nearest_m : second ? offset_m : second_m;
        neighbour = first ? district : second ? bits : neighbour;
        nearest_m = first ? offset_m : nearest_m;
        district = first ? bits : district;
    }
    float edge_m = dot(0.5 * (nearest_m + second_m), normalize(second_m - nearest_m));
    float hedge_m = edge_m + 0.4 * hedge_setback_m(district ^ neighbour);

    vec3 style = unit_vec3(hash(district));
    vec2 along = normalize(style.xy - 0.5);
    vec2 local_m = vec2(dot(nearest_m, along), dot(nearest_m, vec2(-along.y, along.x)));
    vec2 half_m = vec2(1000.0, 850.0);
    uint name = district;
    for (int i = 0; i < 8; i++) {
        vec3 lot = unit_vec3(hash(name + 1u));
        bool turn = half_m.y > half_m.x;
        local_m = turn ? local_m.yx : local_m;
        half_m = turn ? half_m.yx : half_m;
        bool cuts = half_m.x > mix(90.0, 210.0, style.z) * (0.7 + 0.9 * lot.z);
        float cut_m = (lot.x - 0.5) * 0.7 * half_m.x;
        float beyond_m = local_m.x - cut_m + (lot.y - 0.5) * 0.25 * local_m.y;
        float side = beyond_m < 0.0 ? -1.0 : 1.0;
        edge_m = cuts ? min(edge_m, abs(beyond_m)) : edge_m;
        hedge_m = cuts ? min(hedge_m, abs(beyond_m) + hedge_setback_m(name + 2u)) : hedge_m;
        local_m.x -= cuts ? 0.5 * (cut_m + side * half_m.x) : 0.0;
        half_m.x = cuts ? 0.5 * (half_m.x - side * cut_m) : half_m.x;
        name = cuts ? hash(name + (side < 0.0 ? 3u : 4u)) : name;
    }
    bool is_copse = unit_float(hash(name + 5u)) * half_m.x < 7.0;
    return Parcel(name, district, edge_m, is_copse ? -edge_m : hedge_m, local_m, nearest_m);
}
