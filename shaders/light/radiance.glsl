// One step of true transport after the solve, which restores what diffusion blurs: the light's direction.
#include "common/filter.glsl"
#include "light/walk.glsl"

uniform sampler3D u_caught;
uniform float u_transport_albedo;

const float OPAQUE_DEPTH = 4.0;

// The diffuse radiance that comes to a point from a direction, as the three sources of walk.glsl, and in w the
// fraction that comes straight from outside the layer. If not `wanted`, it gives up at once.
vec4 gather_radiance(int level, vec3 cell, int index, bool wanted) {
    vec4 direction = u_directions[index];
    Walk walk = start_walk(level, cell, direction.xyz);
    // The glow has the beam scattered evenly. This takes that out, and puts in its true first scattering.
    vec3 rescattered = vec3(-u_transport_albedo, direction.w, u_transport_albedo);
    vec3 radiance = vec3(0.0);
    float through = 1.0;
    do {
        vec4 taken = take_step(walk);
        vec4 glow = fine_fetch(u_glow, taken.xyz);
        glow.r = max(glow.r + dot(rescattered, fine_fetch(u_caught, taken.xyz).rgb), 0.0);
        float stopped = through * (1.0 - exp(-glow.a * taken.w));
        radiance += stopped / max(glow.a, 1e-9) * glow.rgb;
        through -= stopped;
    } while (goes_on(walk) && through > exp(-OPAQUE_DEPTH) && wanted);
    float outside = through * ramp(exp(-OPAQUE_DEPTH), 2.0 * exp(-OPAQUE_DEPTH), through);
    return vec4(radiance * (1.0 - outside) / max(1.0 - through, 1e-9), outside);
}
