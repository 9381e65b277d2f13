// The density volume holds the root of the optical depth across a slice. Plain filtering would put a rim around every
// cloud that, being opaque still, widens its shadow by half a texel; filtering the root keeps the edge in its place.

float to_stored_density(float depth) { return sqrt(max(depth, 0.0)); }

float from_stored_density(float stored) { return stored * stored; }
