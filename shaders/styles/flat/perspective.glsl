// The fake perspective of scrolling layers: distance grows exponentially toward the horizon, and stays finite there.

const float TRUE_ABOVE_SLOPE = 0.5;  // steeper rays see a true plane

// How far over the map a ray of that slope meets a layer of height 1.
float scroll_range(float slope, float perspective) {
    return pow(perspective, max(1.0 - slope / TRUE_ABOVE_SLOPE, 0.0)) / max(slope, TRUE_ABOVE_SLOPE);
}

float ray_slope(vec3 direction) { return direction.z / max(length(direction.xy), 1e-6); }

vec2 ray_heading(vec3 direction) { return direction.xy / max(length(direction.xy), 1e-6); }
