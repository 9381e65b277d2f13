// A random walk as a machine of small steps, which can stop after any of them and go on in a later dispatch.
// Directions are fixed in space, against the camera's horizon.
#include "path/flight.glsl"
#include "path/phase.glsl"
#include "air/key_light.glsl"
#include "ground/shadow.glsl"
#include "light/shadow_fade.glsl"

const int IDLE = 0;
const int DEAD = 1;  // lost at Russian roulette
const int ESCAPED = 2;
const int LANDED = 3;
const int AT_GROUND = 4;
const int AT_CLOUD = 5;
const int WALKING = 6;
const int SEEKING_SUN = 7;

// These three trade noise against time, and move no mean.
const float LEAST_THROUGHPUT = 0.1;  // a weaker path plays Russian roulette
const float LEAST_SUNLIGHT = 0.15;  // and so does a weaker shadow ray, per steradian
const float STRONG_SUNLIGHT = 1.0;  // a stronger one is tracked at a higher pace

struct Path {
    vec3 position_m;
    int phase_row;
    vec3 direction;  // of the walk; it waits while the sun is sought
    int state;
    vec3 vertex_m;  // where it last scattered
    float footprint_m;
    vec3 throughput;
    uint stream;
    vec3 radiance;
    int steps;
    vec3 sunlight;  // what the shadow ray adds if nothing is in its way
    float transmittance;  // of the shadow ray so far
    float strength;  // of the shadow ray; negative if it is for the forward peak
    int roulette_steps;
    vec2 shading_m;  // see Flight
    int bounces;
    Clearances clearances;
};

uniform vec3 u_ground_albedo;
uniform float u_ground_floor_m;
uniform vec2 u_albedos[MEDIUM_COUNT];  // with either peak counted as unscattered
uniform float u_blunt_cosines[MEDIUM_COUNT];  // the mean cosine after the exact bounces
uniform int u_exact_bounces;

vec3 toward_sun = HOIST(u_key_direction);
float floor_m = HOIST(u_ground_floor_m);

int onward_state(Path path) { return path.throughput == vec3(0.0) ? DEAD : WALKING; }

// Moves a flying path to its next proposal.
void fly(inout Path path) {
    bool seeks_sun = path.state == SEEKING_SUN;
    vec2 scaled = seeks_sun && path.strength < 0.0 ? WHOLE : path.bounces < u_exact_bounces ? WITHOUT_PEAK : BLUNTED;
    float strength = seeks_sun ? abs(path.strength) : 0.0;
    float pace = strength * path.transmittance > STRONG_SUNLIGHT ? 3.0 : 1.0;
    Ray ray = Ray(path.position_m, local_direction(seeks_sun ? toward_sun : path.direction, path.position_m.xy));
    Proposal proposal = propose(Flight(ray, pace, scaled, path.shading_m), path.clearances, path.stream);

    float distance_m = proposal.distance_m;
    int ending = distance_m < NO_HIT_M ? WALKING : ESCAPED;
#if HAS_FLOOR
    float height_m = max(ray.origin_m.z - floor_m, 1e-3);  // rounding may leave a landed path just under the floor
    float ground_m = distance_down_to(Ray(vec3(ray.origin_m.xy, height_m), ray.direction), 0.0);
    // Under a physical or a gradient sky, key_light holds the planet's shadow already.
    if (ground_m < distance_m && !(seeks_sun && SUN_SETS == 1)) {
        distance_m = ground_m;
        ending = LANDED;
    }
#endif
    path.position_m = ray_point(ray, ending == ESCAPED ? 0.0 : distance_m);
    Collision collision = examine(proposal, path.position_m, path.footprint_m, path.clearances);
    float chance = ending == WALKING ? collision.chance * (1.0 - dot(scaled, collision.peaks)) : 0.0;
    float random = next_random(path.stream);
    path.steps++;

    if (seeks_sun) {
        path.transmittance -= transmittance_taken(path.transmittance, LEAST_SUNLIGHT / strength, chance, random);
        path.shading_m -= distance_m;
        if (ending != WALKING || path.transmittance <= 0.0) {
            path.radiance += ending == ESCAPED ? path.transmittance * path.sunlight : vec3(0.0);
            path.position_m = path.vertex_m;
            path.shading_m = NO_SHADOW_RAY;
            path.clearances = no_clearances();
            path.state = onward_state(path);
        }
    } else {
        path.state = random < chance ? AT_CLOUD : ending;
        path.phase_row = proposal.medium * PHASE_ROWS;
    }
}

float brightest(vec3 colour) { return max(colour.r, max(colour.g, colour.b)); }

// No path is cut off. One that has grown very long survives each further doubling of its length with a chance of a
// half, at twice the weight: that keeps the mean, and bounds the time in cloud of any thickness.
void play_roulette(inout Path path) {
    float chance = min(brightest(path.throughput) / LEAST_THROUGHPUT, 1.0);
    if (path.steps >= path.roulette_steps) {
        chance *= 0.5;
        path.steps = 0;
        path.roulette_steps = min(path.roulette_steps, 1 << 29) * 2;
    }
    path.throughput *= next_random(path.stream) < chance ? 1.0 / chance : 0.0;
}

// At a cloud's or the ground's vertex: sets up a shadow ray, and draws the direction in which the walk goes on.
// `ground_lit` is what painted layers and objects leave of the sunlight on the ground there.
void scatter(inout Path path, float ground_lit) {
    bool on_ground = path.state == AT_GROUND;
    vec3 up = vec3(path.position_m.xy / PLANET_RADIUS_M, 1.0);
    int medium = path.phase_row / PHASE_ROWS;
    vec2 values = phase_values(path.phase_row, path.direction, toward_sun);
    bool is_blunt = path.bounces++ >= u_exact_bounces;
    float slope = 0.0;
    #each slope = medium == MEDIUM_INDEX ? 3.0 * u_blunt_cosines[MEDIUM_INDEX] : slope;
    values = is_blunt ? vec2(max(1.0 + slope * dot(path.direction, toward_sun), 0.0) / (4.0 * PI), 0.0) : values;
    values = on_ground ? vec2(max(dot(up, toward_sun), 0.0) / PI, 0.0) : values;
    float value = values.x + values.y;
    float chance = min(value * brightest(path.throughput) / LEAST_SUNLIGHT, 1.0);
    float random = next_random(path.stream);
    // One shadow ray serves either the peak or the wide part, in proportion to their values.
    path.strength = (random * value < chance * values.y ? -1.0 : 1.0) * value * brightest(path.throughput);

    float albedo = 0.0;
    #each albedo = medium == MEDIUM_INDEX ? (is_blunt ? u_albedos[MEDIUM_INDEX].y : u_albedos[MEDIUM_INDEX].x) : albedo;
    path.throughput *= on_ground ? u_ground_albedo : vec3(albedo);
    vec3 sunlight = key_light(path.position_m) * (on_ground ? ground_lit : terrain_shadow(path.position_m));
    bool seeks_sun = random < chance && brightest(sunlight) > 0.0;
    float shading_m = mix(SHADOW_FADE_M.x, SHADOW_FADE_M.y, next_random(path.stream));
    path.shading_m = seeks_sun ? vec2(0.0, shading_m) : NO_SHADOW_RAY;
    path.sunlight = path.throughput * sunlight * value / max(chance, 1e-20);
    path.transmittance = 1.0;
    path.vertex_m = path.position_m;
    path.clearances = no_clearances();

    random = next_random(path.stream);
    float turn = on_ground ? 1.0 - sqrt(1.0 - random) : is_blunt ? linear_turn(slope, random) : phase_turn(medium, random);
    path.direction = turned(on_ground ? normalize(up) : path.direction, turn, next_random(path.stream));
    play_roulette(path);
    path.state = seeks_sun ? SEEKING_SUN : onward_state(path);
}

// Gathers the sky for a path that has left the clouds; toward the ground, that is the light of the air on the way.
void gather_sky(inout Path path) {
    vec3 direction = normalize(local_direction(path.direction, path.vertex_m.xy));
    vec3 sky = ambient_radiance(path.vertex_m.z, direction);
    if (path.state == ESCAPED || HAS_AIR == 1 && path.state == LANDED) {
        path.radiance += path.throughput * sky;
    }
    path.state = path.state == LANDED ? AT_GROUND : path.state;
}
