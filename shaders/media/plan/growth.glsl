// By how many cloud widths a tile's heaps are thickened, or worn away if negative.
#include "common/math.glsl"

const float WORN_AWAY = -0.5;  // leaves nothing

// `favour` has a deviation of about 1. Clouds look best as they were simulated, so most regions keep them nearly so,
// and a thin sky is made by clearing whole regions.
float mass_growth(float amount, float favour, float decisiveness) {
    float level = 7.0 * amount - 3.5 + favour * ease(1.0, 0.8, amount);
    float growth = 0.012 * level - 0.06 * square(decisiveness * min(level + 0.2, 0.0)) + 0.006 * square(max(level, 0.0));
    return mix(1.5 * WORN_AWAY, max(growth, WORN_AWAY), ease(0.0, 0.08, amount)) + 0.9 * square(ramp(0.75, 1.0, amount));
}

float heap_growth(float amount, float favour) { return mass_growth(amount, favour, 1.0); }
