// Art-directed light. None of it conserves energy; each term is a key of the layer.

uniform vec3 u_key_direction;
uniform vec3 u_sunlit_colour;
uniform vec3 u_ambient_colour;
uniform vec3 u_lobes;  // the forward and backward mean cosines, and the backward lobe's share
uniform float u_absorption;
uniform float u_powder;
uniform float u_silver_lining;

// The optical depth toward the light.
float sun_depth(vec3 position_m, float random);

#include SUN_DEPTH_SHADER

// Henyey and Greenstein's phase function, times 4 pi.
float lobe(float g, float cosine) {
    float spread = 1.0 + g * g - 2.0 * g * cosine;
    return (1.0 - g * g) * inversesqrt(spread) / spread;
}

vec3 style_colour(vec3 position_m, vec3 direction, Point point, float density, float random) {
    float cosine = clamp(dot(direction, u_key_direction), -1.0, 1.0);
    float phase = mix(lobe(u_lobes.x, cosine), lobe(-u_lobes.y, cosine), u_lobes.z);
    float depth = u_absorption * sun_depth(position_m, random);
    float beam = exp(-depth);
    float sunward = 0.5 + 0.5 * cosine;
    float powder = 1.0 - u_powder * (1.0 - sunward) * exp(-2.0 * density - 2.0 * depth);
    float lining = u_silver_lining * square(square(square(sunward))) * (1.0 - density);
    float glow = 0.2 / (1.0 + depth);  // stands in for multiple scattering, so that shade keeps its form
    // Bumps stand out of the broad field, so its value tells how much sky a point sees.
    float openness = mix(0.5, 1.0, sqrt(saturate(point.rise))) * exp(-0.55 * clamp(point.excess - 0.15, -0.5, 1.5));
    return u_sunlit_colour * (beam * (0.8 * phase * powder + lining) + glow) + u_ambient_colour * openness;
}
