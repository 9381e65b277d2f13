// Bounds a grid by the local majorants that passes/path/majorants.py makes.

// For each block of cells: the greatest density within some blocks around it, and how many.
uniform sampler3D u_medium_majorants;
uniform vec3 u_medium_majorant_block_m;
uniform vec3 u_medium_last_block;

vec3 medium_majorant_block_m = HOIST(u_medium_majorant_block_m);
vec3 medium_last_block = HOIST(u_medium_last_block);

Bound medium_bound(Ray ray, float entry_m, vec2 room) {
    vec3 from_corner_m = ray_point(ray, entry_m) - vec3(medium_span_box_m.xy, medium_span_altitudes_m.x);
    vec3 direction = local_direction(ray.direction, entry_m * ray.direction.xy);
    vec3 place = from_corner_m / medium_majorant_block_m;
    vec3 block = floor(clamp(place, vec3(0.0), medium_last_block));
    vec2 local = texelFetch(u_medium_majorants, ivec3(block), 0).rg;

    vec3 within = mix(place - block, block + 1.0 - place, greaterThan(direction, vec3(0.0)));
    vec3 room_m = (clamp(within, 0.0, 1.0) + local.y) * medium_majorant_block_m;
    vec3 reach_m = room_m / max(abs(direction), 1e-9);
    // The ray also bends upward, by no more than the blocks around allow.
    reach_m.z = 2.0 * room_m.z / (abs(direction.z) + sqrt(square(direction.z) + 2.0 * room_m.z / PLANET_RADIUS_M));
    float bending_m = sqrt(2.0 * PLANET_RADIUS_M * local.y * medium_majorant_block_m.z);
    float length_m = min(min(reach_m.x, reach_m.y), min(reach_m.z, bending_m));
    return Bound(entry_m, entry_m + length_m, local.x * medium_majorant_per_m);
}

vec2 medium_room(vec3 position_m) { return vec2(0.0); }
