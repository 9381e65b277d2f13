// Bounds any medium: nothing within its clearance, and its greatest extinction beyond.

Bound medium_bound(Ray ray, float entry_m, float clearance_m) {
    return Bound(max(entry_m, clearance_m), NO_HIT_M, medium_majorant_per_m);
}

float medium_bound_clearance_m(vec3 position_m) { return medium_clearance_m(position_m); }
