// Contrails: straight lines of ice behind aircraft, which widen, sag into lobes and fade as they age.
#include "media/noise.glsl"

uniform vec4 u_medium_tracks[MEDIUM_TRAILS];  // where each aircraft is, and the way that it flies
uniform vec4 u_medium_flights[MEDIUM_TRAILS];  // its altitude; how fast its trail widens, in m/s; its strength; a seed
uniform vec2 u_medium_ages_s;  // that a trail reaches, and that of the track's beginning when the aircraft is at its end

const float MEDIUM_AIRSPEED_M_PER_S = 240.0;  // as in forms/contrails.py
const vec2 MEDIUM_NEWBORN_M = vec2(16.0, 14.0);  // half the width and depth
const float MEDIUM_DEEPEST_M = 170.0;
const float MEDIUM_RAGGED = 1.9;  // how far out the eddies can carry ice, in half widths

struct medium_Trail {
    float clear_m;
    vec2 offset;  // from its axis, in half its width and depth
    vec2 half_m;
    float along_m;
    float density;
};

// The nearest.
medium_Trail medium_trail(vec3 position_m) {
    medium_Trail nearest = medium_Trail(1e6, vec2(9.0), vec2(1.0), 0.0, 0.0);
    for (int index = 0; index < MEDIUM_TRAILS; index++) {
        vec4 track = u_medium_tracks[index];
        vec4 flight = u_medium_flights[index];
        vec2 from_m = track.xy - position_m.xy;
        float behind_m = dot(from_m, track.zw);
        float age_s = max(behind_m, 0.0) / MEDIUM_AIRSPEED_M_PER_S;
        float along_m = flight.w - behind_m;
        // The wind has drawn it into slow bends, and the moisture that it meets comes and goes.
        float bend_m = 0.1 * age_s * (sin(along_m / 2900.0) + 0.5 * sin(along_m / 1130.0));
        vec2 half_m = MEDIUM_NEWBORN_M + vec2(flight.y * age_s, MEDIUM_DEEPEST_M * age_s / (age_s + 500.0));
        vec2 offset_m = vec2(dot(from_m, vec2(-track.w, track.z)) + bend_m, position_m.z - flight.x);
        vec2 outside_m = abs(offset_m) - MEDIUM_RAGGED * half_m;
        float clear_m = max(max(outside_m.x, outside_m.y), -behind_m);
        float life = age_s / (u_medium_ages_s.x * (0.85 + 0.15 * sin(along_m / 5200.0)));
        float density = flight.z * ease(0.3, 1.5, age_s) * ease(1.0, 0.25, life) * pow(MEDIUM_NEWBORN_M.y / half_m.y, 1.25);
        density *= ease(0.5, 0.35, abs(mod(along_m, 1e6) / MEDIUM_AIRSPEED_M_PER_S / u_medium_ages_s.y - 0.5));
        if (clear_m < nearest.clear_m && (density > 0.0 || clear_m > 0.0)) {
            nearest = medium_Trail(clear_m, offset_m / half_m, half_m, along_m, density);
        }
    }
    return nearest;
}

float medium_clearance_m(vec3 position_m) { return 0.9 * medium_trail(position_m).clear_m; }

float medium_mean_extinction(vec3 position_m, float cell_m) {
    medium_Trail trail = medium_trail(position_m);
    vec2 sharpness = trail.half_m / (trail.half_m + vec2(0.5 * cell_m, 30.0));
    vec2 offset = trail.offset * sharpness;
    return u_medium_max_extinction_per_m * 0.6 * trail.density * sharpness.x * sharpness.y * saturate(1.0 - 0.6 * dot(offset, offset));
}

vec2 medium_sample(vec3 position_m, float footprint_m) {
    medium_Trail trail = medium_trail(position_m);
    vec4 noise = medium_noise(u_noise, vec3(trail.along_m / 2600.0, trail.offset * vec2(0.05, 0.02) + floor(trail.along_m / 1e6) * 0.37));
    float grown = saturate(trail.half_m.x / 90.0);
    vec2 offset = trail.offset + grown * vec2(0.14 * noise.b, 0.2 * noise.r);
    float core = ease(1.5 + 0.35 * grown * noise.g, 0.0, dot(offset, offset)) * (0.75 + 0.16 * noise.g);
    float density = trail.clear_m < 0.0 ? saturate(trail.density * core) : 0.0;
    return vec2(u_medium_max_extinction_per_m * density, max(0.9 * trail.clear_m, 0.0));
}
