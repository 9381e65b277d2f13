// A sheet of ice too thin to count as cloud, in long streaks high up. Few days with cloud are quite without one.
#include "air/key_light.glsl"
#include "air/atmosphere.glsl"
#include "noise/volumes.glsl"

uniform vec2 u_veil;  // its altitude, and its vertical optical depth where it is fairly thick
uniform mat2 u_veil_frame;  // from metres to the noise
uniform vec3 u_veil_offset;

const float VEIL_LOBE_G = 0.55;  // of what is left without the forward peak
const float VEIL_LEAST_SINE = 0.05;  // the sheet has some thickness, so no ray runs within it for ever

struct Veil {
    float distance_m;
    float opacity;
    vec3 radiance;  // of as much as is opaque
};

vec4 veil_noise(vec3 place) { return (textureLod(u_noise, place, 0.0) - 0.5) / NOISE_DEVIATION; }

Veil veil_along(Ray ray) {
    vec2 span_m = span_below(ray, u_veil.x);
    float distance_m = span_m.x > 0.0 ? span_m.x : span_m.y;
    bool meets = distance_m > 0.0 && distance_m < NO_HIT_M;
    vec3 position_m = ray_point(ray, meets ? distance_m : 0.0);
    vec3 place = vec3(u_veil_frame * position_m.xy, 0.0) + u_veil_offset;
    vec4 banks = veil_noise(place);
    vec4 streaks = veil_noise(place * vec3(3.0, 3.0, 1.0) + 0.02 * banks.bag);
    // The finest fibres lie across the streaks, as ice that falls from them does.
    vec4 fibres = veil_noise(vec3(mat2(9.0, -19.0, 5.0, 9.0) * place.xy, place.z) + 0.08 * banks.abb + 0.012 * streaks.bag);
    float resolved = ease(120e3, 30e3, distance_m);
    float thickness = square(max(0.7 * banks.b + 0.3 * banks.g + 0.4 * streaks.g + 0.1, 0.0)) * exp(resolved * (0.3 * fibres.g + 0.12 * fibres.r));
    float sine = length(vec2(local_direction(ray.direction, position_m.xy).z, VEIL_LEAST_SINE));
    // It fades as the camera climbs to it, and so never shows as a surface.
    float depth = u_veil.y * thickness / sine * ease(300.0, 1500.0, abs(u_veil.x - ray.origin_m.z));
    vec3 lit = key_light(position_m) * air_lobe(VEIL_LOBE_G, dot(ray.direction, u_key_direction)) + sky_irradiance(u_veil.x) / PI;
    return Veil(meets ? distance_m : NO_HIT_M, 1.0 - exp(-depth), lit);
}
