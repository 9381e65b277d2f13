// In a small or thin cloud, sunlight leaves before it has forgotten its direction, so more goes on and less comes back
// than a mean and a flux can tell. These terms move light from the one side to the other, and vanish with the peak.
// All their weights are fudge factors: a least-squares fit to 48 traced views of grids, of many suns and densities.
#include "common/math.glsl"

// Added to the beam's phase function. `depth` is optical, from sun to camera; `cell_depth` is a cell's transport depth.
float beam_lobe(float peak, float cosine, float depth, float cell_depth) {
    float turns = peak * depth + 1e-3;  // scatterings within the peak
    float squared = square(cosine);
    float second = 1.5 * squared - 0.5;  // Legendre's polynomials
    float fourth = (4.375 * squared - 3.75) * squared + 0.375;
    float early = 0.16 * second * (1.0 - (1.0 - exp(-turns)) / turns);
    float late = (0.85 * cosine - 0.34 * fourth) * (1.0 - exp(-0.15 * turns));
    return peak * (early + late - 0.41 * cosine * (1.0 - exp(-3.0 * cell_depth))) / (4.0 * PI);
}

// Added to the diffuse sunlight, as a share of it. Its flow counts for more where the beam is strong.
float diffuse_lobe(float peak, vec3 flow, vec3 direction, float beam) {
    return peak * dot(flow, direction) * (length(flow) - beam);
}
