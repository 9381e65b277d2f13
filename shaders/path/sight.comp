// The camera's flight. It measures the transmittance by ratio tracking, and picks one place along the way, in
// proportion to what is seen of it, for a walk to light.
#include "path/flight.glsl"
#include "path/queue.glsl"
#include "air/key_light.glsl"

layout(local_size_x = 64) in;

struct Sight {
    float at_m;  // NO_HIT_M once finished
    float transmittance;  // counts light in the forward peak as unscattered
    float direct;
    int peaks;  // scatterings into the forward peak so far
    float picked_m;
    int picked_kind;
    uint stream;
};

layout(std430) buffer Sights { Sight sights[]; };
layout(rgba32f) uniform writeonly image2D u_extent;
uniform vec2 u_fades_m[MEDIUM_COUNT];  // each medium thins out between these distances, as in the march
uniform int u_sight_steps;
uniform ivec2 u_pixels;  // the first, and how many

const float COS_NEAR_SUN = 0.9998;  // 1.1 degrees

void fly(inout Sight sight, Ray view, float end_m) {
    // The sun's disc shows through a transmittance of a millionth, so there the estimate must be smooth that far down.
    bool sees_sun = dot(view.direction, u_key_direction) > COS_NEAR_SUN;
    float pace = sees_sun ? 16.0 : 1.0;
    float least = sees_sun ? 1e-7 : 0.1;
    float pixel_angle = HOIST(u_pixel_angle_rad);
    Clearances clearances = no_clearances();
    int steps_left = u_sight_steps;
    do {
        Ray ray = Ray(ray_point(view, sight.at_m), local_direction(view.direction, sight.at_m * view.direction.xy));
        Proposal proposal = propose(Flight(ray, pace, WHOLE, NO_SHADOW_RAY), clearances, sight.stream);
        sight.at_m += max(proposal.distance_m, 2e-7 * sight.at_m);
        bool arrived = sight.at_m >= end_m;
        float at_m = arrived ? 0.0 : sight.at_m;
        Collision collision = examine(proposal, ray_point(view, at_m), at_m * pixel_angle, clearances);

        vec2 fade_m = vec2(0.0, 1.0);
        #each fade_m = proposal.medium == MEDIUM_INDEX ? u_fades_m[MEDIUM_INDEX] : fade_m;
        float chance = arrived ? 0.0 : min(collision.chance, 1.0) * ramp(fade_m.y, fade_m.x, at_m);
        float wide_chance = chance * (1.0 - collision.peaks.x);
        float taken = transmittance_taken(sight.transmittance, least, wide_chance, next_random(sight.stream));
        if (next_random(sight.stream) * (1.0 - sight.transmittance + taken) < taken) {
            sight.picked_m = at_m;
            sight.picked_kind = proposal.medium * PHASE_ROWS + min(sight.peaks + 1, PHASE_ROWS - 1);
        }
        float peak_chance = (chance - wide_chance) / max(1.0 - wide_chance, 1e-9);  // given no wide scattering
        sight.peaks += int(next_random(sight.stream) < peak_chance);
        sight.direct *= (1.0 - taken / sight.transmittance) * (1.0 - peak_chance);
        sight.transmittance -= taken;
        sight.at_m = arrived || sight.transmittance <= 0.0 ? NO_HIT_M : sight.at_m;
    } while (sight.at_m < NO_HIT_M && --steps_left > 0);
}

// One walk lights either the cloud or the flat ground behind it; what it finds stands for both.
void hand_over(Sight sight, int pixel, Ray view, vec4 surface) {
    ivec2 texel = texel_of(pixel);
    float opacity = 1.0 - sight.transmittance;
    imageStore(u_light, texel, vec4(0.0, 0.0, 0.0, sight.transmittance));
    imageStore(u_extent, texel, vec4(opacity > 0.0 ? sight.picked_m : NO_HIT_M, sight.direct, 0.0, 0.0));

    Start start = Start(pixel, sight.picked_m, opacity, sight.picked_kind);
#if LIGHTS_GROUND
    bool is_ground = surface.a < NO_HIT_M && abs(distance_down_to(view, 0.0) - surface.a) <= 1e-3 * surface.a;
    if (is_ground) {
        imageStore(u_surface, texel, vec4(0.0, 0.0, 0.0, surface.a));
        start.weight = 1.0;
        if (next_random(sight.stream) < sight.transmittance) {
            start = Start(pixel, surface.a, 1.0 / sight.transmittance, GROUND);
        }
    }
#endif
    if (start.weight > 0.0) {
        starts[atomicAdd(start_count, 1u)] = start;
    }
}

void main() {
    int slot = int(gl_GlobalInvocationID.x);
    if (slot >= u_pixels.y) {
        return;
    }
    int pixel = u_pixels.x + slot;
    ivec2 texel = texel_of(pixel);
    Sight sight = Sight(0.0, 1.0, 1.0, 0, 0.0, 0, first_stream(texel, 0u));
    if (u_resumes) {
        sight = sights[slot];
    }
    if (sight.at_m < NO_HIT_M) {
        Ray view = view_ray(vec2(texel) + 0.5);
        vec4 surface = imageLoad(u_surface, texel);
        fly(sight, view, surface.a);
        sights[slot] = sight;
        if (sight.at_m < NO_HIT_M) {
            atomicAdd(unfinished_count, 1u);
        } else {
            hand_over(sight, pixel, view, surface);
        }
    }
}
