// Cumulus. Clouds of three sizes are scattered on three lattices, many small and few large. Each is a mound and some
// thermals that rise through it; it swells, tears, evaporates, and is born again elsewhere in its cell.
#include "media/envelope/column.glsl"

// Adds an ellipsoid about `centre_m` above the base, `across` radii away sideways.
void add_ellipsoid(inout Column column, float across_squared, float centre_m, vec2 radii_m, float shrink_m, float blend_m) {
    float least_m = min(radii_m.x, 1.4 * radii_m.y);
    for (int quad = 0; quad < QUADS; quad++) {
        vec4 up = (quad_heights_m(quad) - centre_m) * (1.0 / radii_m.y);
        vec4 depth_m = least_m - shrink_m - least_m * sqrt(across_squared + up * up);
        column.depth_m[quad] = smooth_max(column.depth_m[quad], depth_m, blend_m);
    }
}

// `place` is in lattice cells. Adds to `ages` the cloud's raggedness times its weight, and that weight.
void add_heap(inout Column column, inout vec2 ages, vec2 place, ivec2 cell, int size_class, float spacing_m, float amount) {
    uint own = hash(cell & (PATTERN_PERIOD / 64 - 1), u_seed + uint(size_class));
    float life = u_lifetimes * (0.75 + 0.375 * float(size_class)) + unit_float(own);
    float age = fract(life);
    uint born = hash(own + uint(int(floor(life)) & (PATTERN_PERIOD / 8 - 1)));
    vec3 site = unit_vec3(born);
    vec3 build = unit_vec3(hash(born));
    vec3 turret = unit_vec3(hash(born + 1u)) - 0.5;

    float grown = ease(0.0, 0.36, age) * ease(1.0, 0.62, age) * ease(0.0, 0.22, 1.5 * amount - site.z * 0.9);
    float full_m = spacing_m * (0.19 + 0.21 * build.x * build.x) * (0.85 + 0.5 * amount);
    float radius_m = full_m * (0.45 + 0.55 * grown);
    // Clouds about twice as wide as a typical one reach the top; smaller ones are flatter.
    float reach = min(full_m / (1.05 * u_size_m), 1.0);
    float height_m = (u_thickness_m - 0.3 * u_swell_m) * reach * mix(0.5, 1.0, build.y) * (0.35 + 0.65 * grown);
    height_m = max(mix(min(height_m, 1.15 * radius_m), height_m, reach), 0.02 * u_thickness_m);
    float blend_m = 0.035 * spacing_m;
    float shrink_m = square(1.0 - grown) * (radius_m + u_swell_m + 3.0 * blend_m);

    vec2 offset_m = (place - vec2(cell) - 0.1 - 0.8 * site.xy) * spacing_m;
    vec2 axis = normalize(turret.xy + 0.3 * u_grain + 1e-4);
    vec2 along_m = vec2(dot(offset_m, axis), dot(offset_m, vec2(-axis.y, axis.x)));
    vec2 across = along_m * vec2(0.9, 1.0 + 0.5 * build.z) / radius_m;
    add_ellipsoid(column, dot(across, across), 0.05 * height_m, vec2(radius_m, 0.36 * height_m), shrink_m, blend_m);

    // Thermals follow one another up, the later ones lower and farther out, on a sunflower's spiral.
    vec2 outward = normalize(turret.yz + 1e-4);
    // From afar, the first and tallest stands for them all.
    bool is_near = grown > 0.0 && length(offset_m) < 1.1 * radius_m + u_swell_m + blend_m;
    int thermals = is_near ? 5 - 2 * size_class : 1;
    int thermal = 0;
    do {
        float order = float(thermal) / 4.0;
        float rank = fract(build.z + 0.618 * float(thermal));
        float tall_m = height_m * (1.0 - order * (0.25 + 0.4 * rank)) * mix(0.7, 1.0, ease(0.0, 0.5, age - 0.3 * order));
        float wide_m = radius_m * (0.5 - 0.17 * order) * (0.8 + 0.3 * rank);
        vec2 from = (along_m - radius_m * (0.22 + 0.45 * sqrt(order)) * outward * vec2(1.0, 0.75)) / wide_m;
        add_ellipsoid(column, dot(from, from), 0.44 * tall_m, vec2(wide_m, 0.56 * tall_m), shrink_m, 0.6 * blend_m);
        outward = mat2(-0.737, 0.675, -0.675, -0.737) * outward;
    } while (++thermal < thermals);

    float weight = square(square(grown / (0.5 + dot(across, across)))) * radius_m;
    float ragged = max(ease(0.5, 0.9, age), ease(0.45, 0.1, height_m / u_size_m));
    ages += weight * vec2(ragged, 1.0);
}

Column envelope_column(vec2 place, float amount, float cell_m) {
    vec2 bend = vec2(drifting_noise(place, 0.75, 1.0, 1u), drifting_noise(place, 0.75, 1.0, 2u));
    float clusters = drifting_noise(place, 0.1875, 0.25, 3u);
    // Streets: the clusters are drawn out along the wind by averaging them with those downwind.
    clusters = 0.65 * (clusters + drifting_noise(place + 2.5 * u_grain, 0.1875, 0.25, 3u));
    float patches = 0.8 * drifting_noise(place + 0.2 * bend, 0.4375, 0.5, 4u) + 0.3 * (bend.x + clusters);
    place += 0.11 * bend;

    // In a crowded sky the clouds spread out and join at their bases.
    Column column;
    float spread_m = 0.22 * u_size_m * (patches + 8.5 * amount - 6.0) - (u_swell_m + u_size_m) * ease(0.3, 0.0, amount);
    for (int quad = 0; quad < QUADS; quad++) {
        vec4 heights_m = quad_heights_m(quad);
        float deck_m = min(0.3 * u_thickness_m, 0.4 * u_size_m) + 0.15 * spread_m;
        column.depth_m[quad] = min(spread_m - 0.8 * heights_m, deck_m - heights_m);
    }
    vec2 ages = vec2(0.5, 1.0) * 1e-3 * u_size_m * (1.0 + 300.0 * ease(-0.3, 0.3, spread_m / u_size_m));

    // A class too small for this level's cells is left out, and the others make up for it.
    int classes = cell_m > 0.7 * u_size_m ? 1 : cell_m > 0.3 * u_size_m ? 2 : 3;
    amount *= 1.0 + 0.2 * float(3 - classes);
    int size_class = 0;
    do {
        float frequency = size_class == 0 ? 0.296875 : size_class == 1 ? 0.671875 : 1.5;
        float spacing_m = u_size_m / frequency;
        float local_amount = amount * clamp(1.0 + (0.15 + 0.15 * float(size_class)) * clusters, 0.0, 1.5);
        vec2 on_lattice = place * frequency;
        int neighbour = 0;
        do {
            ivec2 cell = ivec2(floor(on_lattice)) + ivec2(neighbour % 3, neighbour / 3) - 1;
            add_heap(column, ages, on_lattice, cell, size_class, spacing_m, min(local_amount, 1.0));
        } while (++neighbour < 9);

        // Clouds in the cells beyond the nine may be nearer than any seen, and the march must not skip them.
        float unseen_m = max(0.8 * spacing_m, 1.3 * u_swell_m);
        for (int quad = 0; quad < QUADS; quad++) {
            vec4 above_m = max(quad_heights_m(quad) - 0.7 * spacing_m * (size_class == 0 ? 100.0 : 1.0), 0.0);
            column.depth_m[quad] = max(column.depth_m[quad], -sqrt(square(unseen_m) + above_m * above_m));
        }
    } while (++size_class < classes);

    for (int quad = 0; quad < QUADS; quad++) {
        column.raggedness[quad] = vec4(mix(u_raggedness, 1.0, ages.x / ages.y));
    }
    return column;
}
