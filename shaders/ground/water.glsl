// Water. Waves that a pixel resolves tilt it; the rest make it rough, with Gaussian slopes (Cox and Munk 1954).
#include "common/filter.glsl"
#include "view/camera.glsl"
#include "air/key_light.glsl"
#include "ground/grain.glsl"

const int WAVE_BANDS = 8;

uniform sampler2D u_waves;  // `_wave_tile` in water.py
uniform vec4 u_wave_frames[WAVE_BANDS];  // the way a band runs, in tiles a metre; its tile's shift
uniform vec4 u_wave_states[WAVE_BANDS];  // its phase's cosine and sine; its slope's deviation; its wavelength
uniform float u_wave_height_m;  // its deviation
uniform float u_slope_variance;
uniform vec2 u_gust_shift_m;
uniform vec4 u_streak_frame;  // downwind; the streaks' shift along and across it
uniform float u_gustiness;
uniform float u_foam;  // the share of the water under whitecaps
uniform vec3 u_water_albedo;
uniform sampler2D u_reflection;
uniform float u_reflection_texel_px;

const float WATER_INDEX = 1.333;
const float BUBBLE_SWING = 0.28;
const float STREAK_LENGTH = 8.0;  // in their widths, as in water.py
const mat2 SWELL_FRAME = mat2(0.25, -0.5, 0.25, 0.75);
const float DISC_VARIANCE = 5.5e-6;  // the slopes that would spread a point as wide as the sun or the moon

struct Waves {
    vec2 slope;
    float variance;  // of the slopes within the pixel, in each direction
    float foam;
    float bubbles;  // multiplies the light from below the surface
};

float water_reflectance(float cosine) {
    float refracted = sqrt(1.0 - (1.0 - square(cosine)) / square(WATER_INDEX));
    return 0.5 * (square((cosine - WATER_INDEX * refracted) / (cosine + WATER_INDEX * refracted))
        + square((refracted - WATER_INDEX * cosine) / (refracted + WATER_INDEX * cosine)));
}

// One band's slope, its height over its wave number, and the deviation of as much of it as a pixel resolves.
vec4 wave_band(int band, vec2 position_m, float footprint_m) {
    vec4 frame = u_wave_frames[band], state = u_wave_states[band];
    vec2 uv = vec2(dot(position_m, frame.xy), dot(position_m, vec2(-frame.y, frame.x))) + frame.zw;
    float deviation = state.z * saturate(1.3 - 1.6 * footprint_m / state.w);
    vec4 tile = fine_fetch(u_waves, deviation > 0.0 ? uv : vec2(0.0));
    vec2 slope = tile.xy * state.x + tile.zw * state.y;
    vec2 along = normalize(frame.xy);
    float height = tile.z * state.x - tile.x * state.y;
    return deviation * vec4(slope.x * along + slope.y * vec2(-along.y, along.x), height, 1.0);
}

// Where the ray meets the longer waves, so that crests hide the troughs behind them.
vec2 wave_hit_m(vec2 position_m, vec3 view, float footprint_m) {
    const int STEPS = 10;
    const int FIRST_BAND = 3;
    float top_m = 2.0 * u_wave_height_m;
    vec2 back = -view.xy / max(-view.z, 0.05);  // a fudge factor: flatter rays would need more steps
    vec2 above = vec2(top_m, top_m), below = vec2(-top_m, -top_m);  // the ray's height, and its gap to the water
    for (int i = 1; i <= STEPS; i++) {
        vec2 tried = vec2(top_m * (1.0 - 2.0 * float(i) / float(STEPS)));
        for (int band = FIRST_BAND; band < WAVE_BANDS; band++) {
            tried.y -= wave_band(band, position_m + back * tried.x, footprint_m).z * u_wave_states[band].w / (2.0 * PI);
        }
        below = tried.y <= 0.0 ? tried : below;
        above = tried.y <= 0.0 ? above : tried;
        if (tried.y <= 0.0 || top_m < footprint_m * 0.02) break;
    }
    return position_m + back * mix(above.x, below.x, above.y / max(above.y - below.y, 1e-9));
}

Waves waves_at(vec2 position_m, vec3 view, float footprint_m) {
    // A pixel covers a long strip of water, but less of a wave that stands up in it.
    float long_m = footprint_m / sqrt(max(-view.z, 1e-3) + 0.3 * sqrt(u_slope_variance));
    position_m = wave_hit_m(position_m, view, long_m);
    vec2 gust_m = position_m + u_gust_shift_m;
    float gusts = 0.6 * grain(gust_m, 4096.0, long_m).x + 0.65 * grain(gust_m, 512.0, long_m).w
        + 0.4 * grain(gust_m, 64.0, long_m).x;
    // The wind draws rough and slick water out into streaks.
    vec2 streak_m = vec2(dot(position_m, u_streak_frame.xy) / STREAK_LENGTH, dot(position_m, vec2(-u_streak_frame.y, u_streak_frame.x)));
    streak_m += u_streak_frame.zw;
    float streaks = 0.7 * grain(streak_m, 1024.0, footprint_m).w + 0.6 * grain(streak_m, 128.0, footprint_m).x;
    gusts = mix(gusts, streaks, 0.5 * (1.0 - u_gustiness)) * (1.4 - 0.4 * u_gustiness);
    float swing = 0.07 + 0.81 * u_gustiness;
    float strength = exp(swing * gusts - square(swing));  // its mean square is 1

    // Swell comes from other winds, so its crests lie aslant.
    vec2 swell_m = SWELL_FRAME * gust_m;
    vec4 swell = grain(swell_m, 128.0, footprint_m * 0.8) + 0.7 * grain(swell_m, 32.0, footprint_m * 0.8);
    float open = 1.0 - u_gustiness;
    Waves waves = Waves(0.012 * open * swell.yz * SWELL_FRAME, u_slope_variance, 0.0, exp(open * (BUBBLE_SWING * gusts + 0.16 * swell.x)));
    vec2 crest = vec2(0.0);  // a height that favours the long waves, and its variance
    for (int i = 0; i < WAVE_BANDS; i++) {
        vec4 band = wave_band(i, position_m, long_m);
        waves.slope += band.xy;
        waves.variance -= square(band.w);
        crest += vec2(band.z * sqrt(u_wave_states[i].w), square(band.w) * u_wave_states[i].w);
    }
    // Whitecaps take the highest crests; the logistic curve stands in for the tail of their Gaussian heights.
    float resolved = 1.0 - waves.variance / max(u_slope_variance, 1e-9);
    float rank = 1.0 / (1.0 + exp(2.1 * crest.x * inversesqrt(max(crest.y, 1e-9))));
    vec4 lace = grain(gust_m, 0.5, footprint_m) + grain(gust_m, 8.0, long_m);
    float whitecap = square(ramp(3.0, 0.0, rank / max(u_foam, 1e-9) * exp(0.6 * lace.w)));
    float specks = grain(gust_m, 32.0, 0.7 * footprint_m).w + 0.8 * grain(gust_m, 8.0, 0.7 * footprint_m).w;
    waves.foam = mix(min(u_foam * exp(specks + 0.5 * gusts - 0.6), 0.6), whitecap, ramp(0.0, 0.15, resolved));
    waves.slope *= strength;
    waves.variance = 0.5 * waves.variance * square(strength) + DISC_VARIANCE;
    return waves;
}

// Smith's masking for Gaussian slopes, in the rational form of Walter et al. 2007.
float hidden_by_waves(float cosine, float variance) {
    float a = clamp(cosine * inversesqrt(2.0 * variance * max(1.0 - square(cosine), 1e-6)), 1e-4, 1.6);
    return max((1.0 - 1.259 * a + 0.396 * a * a) / (3.535 * a + 2.181 * a * a), 0.0);
}

// Radiance for each unit of a beam's illuminance.
float glitter(Waves waves, vec3 toward, vec3 view) {
    vec3 facet = normalize(toward - view + vec3(0.0, 0.0, 1e-6));
    float upright = max(facet.z, 1e-3);
    vec2 tilt = facet.xy / upright + waves.slope;
    float density = exp(-0.5 * dot(tilt, tilt) / waves.variance) / (2.0 * PI * waves.variance);
    float seen = max(-view.z, 1e-4);
    float variance = max(waves.variance, 0.5 * u_slope_variance);
    float masked = 1.0 + hidden_by_waves(seen, variance) + hidden_by_waves(toward.z, variance);
    return water_reflectance(saturate(dot(facet, toward))) * density / (4.0 * seen * square(square(upright)) * masked);
}

// Where a direction shows in the picture, and how far outside it that is, in half widths.
vec3 picture_place(vec3 direction) {
    vec3 local = direction * u_camera_axes;
#if PROJECTION == PERSPECTIVE
    vec2 offset = local.xy / (max(local.z, 1e-3) * tan(0.5 * u_fov_rad));
#elif PROJECTION == EQUIRECTANGULAR
    vec2 offset = vec2(atan(local.x, local.z + 1e-9), 2.0 * asin(clamp(local.y, -1.0, 1.0))
        * u_picture_size_px.y / u_picture_size_px.x) / PI;
#else
    vec2 offset = local.xy / max(length(local.xy), 1e-9) * acos(clamp(local.z, -1.0, 1.0)) / (0.5 * u_fov_rad);
#endif
    vec2 limit = vec2(1.0, u_picture_size_px.y / u_picture_size_px.x);
    vec2 inside = clamp(offset, -limit, limit);
#if PROJECTION == FISHEYE
    inside /= max(length(inside) / 0.98, 1.0);
#endif
    return vec3(0.5 * (inside * vec2(1.0, -1.0) * u_picture_size_px.x + u_picture_size_px), distance(offset, inside));
}

// The light from a direction. The mirror image holds it below the horizon, where level water would show it, or else
// above, where it is seen directly; for what is in neither, `elsewhere` stands in.
vec3 mirrored_radiance(vec3 direction, float dip, float blur_rad, vec3 elsewhere) {
    vec3 below = picture_place(normalize(vec3(direction.xy, -direction.z - dip)));
    vec3 above = picture_place(direction);
    vec3 place = below.z <= above.z + 0.01 ? below : above;
    vec2 uv = place.xy / (u_reflection_texel_px * vec2(textureSize(u_reflection, 0)));
    float level = log2(max(blur_rad / (u_pixel_angle_rad * u_reflection_texel_px), 1.0));
    return mix(textureLod(u_reflection, uv, level).rgb, elsewhere, ease(0.1, 0.6, place.z));
}

// What the water mirrors of sky, clouds and land, and in alpha its reflectance. `view` is against the water's own
// horizon, and `dip` is what the planet's curve has added to its z. `random` picks the facets that are tried.
vec4 mirrored_light(Waves waves, vec3 view, float dip, vec3 diffuse, vec2 random) {
    const int FACETS = 8;
    vec2 ahead = view.xy / max(length(view.xy), 1e-6);
    vec3 clear = sky_irradiance(u_mirror_altitude_m);
    float cloudy = saturate(2.0 * distance(diffuse, clear) / max(length(clear), 1e-20));
    // Slopes are spread evenly over those that face the eye; a logistic curve stands in for their Gaussian.
    float spread = 0.6 * sqrt(waves.variance - DISC_VARIANCE);
    float first = 1.0 / (1.0 + exp(clamp((dot(waves.slope, ahead) - view.z) / (spread + 1e-9), -2.0, 20.0)));
    vec4 sum = vec4(0.0);
    float weights = 1e-9;
    for (int i = 0; i < FACETS; i++) {
        vec2 share = 0.04 + 0.92 * vec2((float(i) + random.x) / float(FACETS), fract(0.382 * float(i) + random.y));
        share.x = mix(first, 1.0, share.x);
        vec2 tilt = spread * log(share / (1.0 - share));
        vec3 normal = normalize(vec3(-waves.slope - tilt.x * ahead - tilt.y * vec2(-ahead.y, ahead.x), 1.0));
        float cosine = saturate(-dot(normal, view));
        float weight = cosine + 1e-5;  // facets count by the area that they show
        vec3 direction = reflect(view, normal);
        direction.z = abs(direction.z);  // a second wave turns it up again
        vec3 elsewhere = mix(ambient_radiance(u_mirror_altitude_m, direction), diffuse / PI, cloudy);
        vec3 radiance = mirrored_radiance(direction, dip, 0.7 * spread, elsewhere);
        sum += weight * water_reflectance(cosine) * vec4(radiance, 1.0);
        weights += weight;
    }
    return sum / weights;
}
