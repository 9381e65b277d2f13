// Sun, moon, stars and the Milky Way, as the camera sees them through the air at each pixel's centre.
#include "view/camera.glsl"
#include "air/air.glsl"
#include "air/atmosphere.glsl"
#include "air/moon.glsl"
#include "air/galaxy.glsl"

struct Disc {  // sizes are chords of the unit sphere
    vec3 direction;
    float true_radius;
    float radius;  // as drawn
    float blur;
    float radiance;  // mean
};

uniform Disc u_sun;
uniform Disc u_moon;
uniform sampler2D u_stars;
uniform float u_star_gain;

out vec4 bodies;

float disc_coverage(Disc disc, vec3 direction) {
    return ease(disc.radius + disc.blur, disc.radius - disc.blur, distance(direction, disc.direction));
}

// Within the unit ball.
vec3 disc_offset(Disc disc, vec3 direction) {
    return (direction - disc.direction) / max(distance(direction, disc.direction), disc.radius);
}

// A disc smaller than a pixel is seen through the air at its centre.
float disc_sine(Disc disc, vec3 offset) { return disc.direction.z + offset.z * square(disc.true_radius) / disc.radius; }

// The forward peak is drawn as the aureole, so the haze counts in full here.
vec3 seen_through_air(float sine) {
    vec4 share = exp(-(u_air_depths * air_columns(u_haze_altitude_m, sine)));
    float risen = ease(-1e-3, 0.0, sine - horizon_sine(u_haze_altitude_m));
    return risen * max(u_rec709_from_samples * share, 0.0);
}

// Its mean is 1. A disc of few pixels is left even, which keeps its energy exact.
float limb_darkening(Disc disc, vec3 offset) {
    float cosine = sqrt(max(1.0 - dot(offset, offset), 0.0));
    return mix(1.0, (0.4 + 0.6 * cosine) / 0.8, ease(8.0, 24.0, disc.radius / disc.blur));
}

void main() {
    vec3 direction = camera_direction(u_tile_origin_px + gl_FragCoord.xy);
    vec3 light = vec3(0.0);
#if STARS
    light += u_star_gain * texelFetch(u_stars, ivec2(gl_FragCoord.xy), 0).rgb;
#endif
#if GALAXY
    light += galaxy_radiance(direction);
#endif
#if STARS || GALAXY
    light *= seen_through_air(direction.z);
#endif
#if MOON
    vec3 on_moon = disc_offset(u_moon, direction);
    vec3 moon = moon_radiance(on_moon, u_moon.blur / u_moon.radius, u_moon.radiance);
    moon *= seen_through_air(disc_sine(u_moon, on_moon));
    light = mix(light, moon, disc_coverage(u_moon, direction));
#endif
    vec3 on_sun = disc_offset(u_sun, direction);
    light += disc_coverage(u_sun, direction) * u_sun.radiance * limb_darkening(u_sun, on_sun)
        * seen_through_air(disc_sine(u_sun, on_sun));
    bodies = vec4(light, 1.0);
}
