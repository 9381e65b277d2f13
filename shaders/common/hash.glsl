// Integer hashes: unlike those built on sin(), they are the same on every driver.

uint hash(uint x) {
    x = (x ^ (x >> 16)) * 0x7feb352du;
    x = (x ^ (x >> 15)) * 0x846ca68bu;
    return x ^ (x >> 16);
}

uint hash(ivec2 cell, uint seed) { return hash(uint(cell.x) * 0x9e3779b1u + uint(cell.y) * 0x85ebca77u + seed); }

uint hash(ivec3 cell, uint seed) { return hash(cell.xy, uint(cell.z) * 0xc2b2ae3du + seed); }

// In [0, 1). The detour through int is the fast conversion on CPUs.
float unit_float(uint bits) { return float(int(bits >> 8)) / 16777216.0; }

// Three numbers in (0, 1), of ten bits each.
vec3 unit_vec3(uint bits) { return (vec3(ivec3(uvec3(bits, bits >> 10, bits >> 20) & 1023u)) + 0.5) / 1024.0; }
