// Lights the places that sight.comp picked. Paths differ a thousandfold in length, so each invocation takes another
// from a queue as soon as it has finished one, and no lane idles. What is unfinished waits for the next dispatch.
#include "path/path.glsl"
#include "path/queue.glsl"
#include "styles/shadow.glsl"

layout(local_size_x = WALK_GROUP) in;

struct Walker {
    Path path;
    Start start;
};

layout(std430) buffer Walkers { Walker walkers[]; };
uniform int u_walk_rounds;
uniform int u_roulette_steps;

// llvmpipe runs every branch for every lane, so the rarer a job, the further out its loop.
const int SCATTERINGS_A_ROUND = 6;
const int STEPS_A_SCATTERING = 2;

Path begin(Start start) {
    ivec2 texel = texel_of(start.pixel);
    Ray view = view_ray(vec2(texel) + 0.5);
    vec3 position_m = ray_point(view, start.distance_m);
    vec3 direction = normalize(local_direction(view.direction, -view.origin_m.xy));
    return Path(
        position_m, max(start.kind, 0), direction, start.kind == GROUND ? AT_GROUND : AT_CLOUD, position_m,
        start.distance_m * u_pixel_angle_rad, vec3(1.0), first_stream(texel, 1u), vec3(0.0), 0, vec3(0.0), 0.0, 0.0,
        u_roulette_steps, NO_SHADOW_RAY, 0, no_clearances());
}

void finish(Walker walker) {
    ivec2 texel = texel_of(walker.start.pixel);
    vec3 radiance = walker.start.weight * walker.path.radiance;
    if (walker.start.kind != GROUND) {
        imageStore(u_light, texel, vec4(radiance, imageLoad(u_light, texel).a));
    }
#if LIGHTS_GROUND
    else {
        imageStore(u_surface, texel, vec4(radiance, walker.start.distance_m));
    }
#endif
}

void main() {
    Walker walker = walkers[gl_GlobalInvocationID.x];
    walker.path.state = u_resumes ? walker.path.state : IDLE;
    uint count = start_count;
    bool has_work = true;
    int rounds = 0;
    do {
        if (walker.path.state == IDLE) {
            uint taken = atomicAdd(taken_count, 1u);
            has_work = taken < count;
            if (has_work) {
                walker.start = starts[taken];
                walker.path = begin(walker.start);
            }
        }
        float ground_lit = painted_shadow(walker.path.position_m);  // a path is at the ground only as a round begins
        int scatterings = 0;
        do {
            if (walker.path.state == AT_GROUND || walker.path.state == AT_CLOUD) {
                scatter(walker.path, ground_lit);
            }
            int steps = 0;
            do {
                if (walker.path.state >= WALKING) {
                    fly(walker.path);
                }
            } while (walker.path.state >= WALKING && ++steps < STEPS_A_SCATTERING);
        } while (walker.path.state >= AT_CLOUD && ++scatterings < SCATTERINGS_A_ROUND);
        gather_sky(walker.path);
        if (walker.path.state == DEAD || walker.path.state == ESCAPED) {
            finish(walker);
            walker.path.state = IDLE;
        }
    } while (has_work && ++rounds < u_walk_rounds);
    walkers[gl_GlobalInvocationID.x] = walker;
    if (has_work) {
        atomicAdd(unfinished_count, 1u);
    }
}
