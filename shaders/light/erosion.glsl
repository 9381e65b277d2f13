// The density volume holds a root of the optical depth across a slice. Plain filtering would put a rim around every
// cloud that, being opaque still, widens its shadow by half a texel; filtering the root keeps the edge in its place.
uniform float u_erosion;  // 1 filters plainly

float to_stored_density(float depth) { return pow(max(depth, 0.0), 1.0 / u_erosion); }

float from_stored_density(float stored) { return pow(stored, u_erosion); }
