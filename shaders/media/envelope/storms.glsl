// Cumulonimbus. A storm is a tower of thermals with a line of younger towers on its flank; once the tower reaches the
// top, it freezes and spreads downwind as an anvil. Cell (0, 0) always holds one that is mature when the clip starts.
#include "media/envelope/column.glsl"

const float STORM_FREQUENCY = 0.125;
const int THERMALS = 11;  // in the tower, and as many in the flanking line and in the skirt

// Distances are in metres, along and across the wind.
void add_storm(inout Column column, vec2 offset_m, uint born, float age, float strength, float width_m) {
    float ceiling_m = u_thickness_m - 0.25 * u_swell_m;
    float shrink_m = square(1.0 - strength) * (width_m + 2.0 * u_swell_m);
    float towered = mix(0.3, 1.0, ease(0.0, 0.35, age));
    bool is_near = strength > 0.0 && length(offset_m) < 2.8 * width_m;
    int thermal = 0;
    do {
        vec3 random = unit_vec3(hash(born + uint(thermal))) - 0.5;
        // The first stack up into the tower, the next step down along the flank, and the last lie low all around.
        float order = float(thermal) / float(THERMALS);
        float flank = max(order - 0.9, 0.0);
        float height = thermal < THERMALS ? 0.05 + 0.83 * order : (0.4 - 0.3 * flank) * fract(order * 4.7);
        float radius_m = width_m * (0.37 - 0.06 * height - 0.14 * flank) * (1.0 + 0.5 * random.z);
        vec2 centre_m = width_m * (random.xy * (0.62 - 0.25 * height) + flank * vec2(-1.15, -0.3));
        bool is_skirt = thermal >= 2 * THERMALS;
        height = is_skirt ? 0.03 : height;
        radius_m = is_skirt ? width_m * (0.13 + 0.16 * random.z) : radius_m;
        centre_m = is_skirt ? width_m * vec2(3.0 * random.x + 0.1, 1.9 * random.y) : centre_m;
        vec2 from_m = offset_m - centre_m;
        float tall_m = min(radius_m, 0.2 * ceiling_m);
        for (int quad = 0; quad < QUADS; quad++) {
            vec4 up_m = (quad_heights_m(quad) - height * towered * ceiling_m) * (radius_m / tall_m);
            vec4 depth_m = (radius_m - sqrt(dot(from_m, from_m) + up_m * up_m)) * (tall_m / radius_m) - shrink_m;
            column.depth_m[quad] = smooth_max(column.depth_m[quad], depth_m, 0.04 * width_m);
        }
    } while (++thermal < 3 * THERMALS && is_near);

    // The anvil is flat on top and thins outward from the tower, like a trumpet's bell.
    float spread = ease(0.22, 0.6, age);
    float radius_m = width_m * (0.45 + 1.3 * spread);
    float rim = length((offset_m - vec2(0.8 * spread * width_m, 0.0)) * vec2(0.85, 1.15)) / radius_m;
    float from_tower = length(offset_m) / width_m;
    // Ice streams outward from the tower in fibres.
    vec3 fan = vec3(offset_m / (length(offset_m) + 0.3 * width_m), 0.06 * from_tower + 0.3 * age);
    rim *= 1.0 + 0.3 * perlin(3.0 * fan, 64, born) + 0.2 * perlin(9.0 * fan, 64, born) + 0.13 * perlin(26.0 * fan, 64, born);
    float thick_m = ceiling_m * (0.075 * (1.0 - rim) / (abs(1.0 - rim) + 0.22) + 0.06 * (1.0 - rim) + 0.42 * exp(-1.7 * from_tower) * saturate(1.0 - rim * rim));
    float roof_m = ceiling_m * (0.96 - 0.06 * min(rim * rim, 2.0));
    float absent_m = shrink_m + 2.0 * u_swell_m * ease(0.3, 0.15, age) + 0.5 * radius_m * max(rim - 1.1, 0.0);
    for (int quad = 0; quad < QUADS; quad++) {
        vec4 below_m = roof_m - quad_heights_m(quad);
        vec4 depth_m = min(below_m + 0.3 * thick_m * saturate(1.0 - from_tower), 0.8 * (thick_m - below_m)) - absent_m;
        vec4 ice = clamp(0.8 + (depth_m - column.depth_m[quad]) / (0.12 * width_m), 0.0, 1.0) * ease(0.15, 0.3, age);
        column.raggedness[quad] = min(column.raggedness[quad], -ice * clamp(2.0 - below_m / (0.2 * ceiling_m), 0.0, 1.0));
        column.depth_m[quad] = smooth_max(column.depth_m[quad], depth_m, 0.05 * width_m);
    }
}

Column envelope_column(vec2 place, float amount, float cell_m) {
    vec2 bend = vec2(drifting_noise(place, 1.25, 1.0, 1u), drifting_noise(place, 1.25, 1.0, 2u));
    float patches = drifting_noise(place + 0.1 * bend, 0.3125, 0.5, 3u) + 0.3 * bend.x;
    vec2 on_lattice = (place + 0.045 * bend) * STORM_FREQUENCY + 0.5;

    // In a crowded sky, a low deck fills the room between the storms.
    Column column;
    float spread_m = 0.15 * u_size_m * (patches + 14.0 * amount - 10.5);
    for (int quad = 0; quad < QUADS; quad++) {
        vec4 heights_m = quad_heights_m(quad);
        column.depth_m[quad] = max(min(spread_m - heights_m, 0.2 * u_thickness_m + 0.1 * spread_m - heights_m), -u_size_m);
        column.raggedness[quad] = vec4(0.0);
    }

    int neighbour = 0;
    do {
        ivec2 cell = ivec2(floor(on_lattice - 0.5)) + ivec2(neighbour & 1, neighbour >> 1);
        ivec2 wrapped = cell & (PATTERN_PERIOD / 64 - 1);
        bool is_chosen = wrapped == ivec2(0);
        uint own = hash(wrapped, u_seed);
        float life = u_lifetimes + (is_chosen ? 0.5 : unit_float(own));
        float age = fract(life);
        uint born = hash(own + uint(int(floor(life)) & (PATTERN_PERIOD - 1)));
        vec3 site = is_chosen ? vec3(0.5, 0.5, -0.2) : unit_vec3(born);
        float strength = ease(0.0, 0.2, age) * ease(1.0, 0.8, age) * ease(0.0, 0.2, 1.8 * amount - site.z);
        vec2 offset_m = (on_lattice - vec2(cell) - 0.5 - 0.5 * (site.xy - 0.5)) * u_size_m / STORM_FREQUENCY;
        vec2 along_m = vec2(dot(offset_m, u_grain), dot(offset_m, vec2(-u_grain.y, u_grain.x)));
        add_storm(column, along_m, born, age, strength * ease(0.0, 0.1, amount), u_size_m * (0.8 + 0.45 * amount));
    } while (++neighbour < 4);
    return column;
}
