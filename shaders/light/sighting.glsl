// What is known of the light at a point that a ray has met: the beam, traced in full detail, the lattice's diffuse
// field, and the lie of the cloud round about.
#include "common/filter.glsl"
#include "light/clues.glsl"
#include "light/fan.glsl"
#include "light/tint.glsl"
#include "air/key_light.glsl"

uniform sampler2D u_outlook;
uniform sampler2D u_beam_phase;  // see passes/light/optics.py
uniform vec2 u_beam_phase_scale;  // from optical depth to the table's, and from its logarithm to a coordinate
uniform float u_scaled_mean_cosine;

const int AMENDS = 5;
const float RELAYED_COSINE = 0.67;  // the mean, of the turn that relayed light takes
const float FAN_DEPTH = 5.0;  // behind which the beam's peak is as wide as a fan
const float CORE_WIDENING = 0.25;  // far cloud widens the core by diffraction alone

// Radiances are for each unit of scaled opacity. light/closure.glsl weighs them by the clues.
struct Sighting {
    vec3 beam;  // scattered once, or within the forward peak
    vec3 glow;  // a measure of the key light that was scattered too close by for the lattice to know
    vec3 key_diffuse;
    vec3 ambient;  // from sky, ground and other layers
    vec3 amends[AMENDS];  // ways in which the light may differ from that; each is 0 in even light
    float turbidity;  // from 0 to 1: how likely the beam is to be scattered more than once
    vec4 clues[CLUE_QUADS];
};

float beam_phase(sampler2D table, float cosine, float depth) {
    vec2 size = vec2(textureSize(table, 0));
    float depth_unit = log2(1.0 + depth * u_beam_phase_scale.x) * u_beam_phase_scale.y;
    vec2 unit = vec2(sqrt(sqrt(saturate(0.5 - 0.5 * cosine))), depth_unit);
    return fine_fetch(table, (0.5 + unit * (size - 1.0)) / size).r;
}

// What a point sends to the camera of the key light that the land and the other layers leave: of its core, and of the fans.
float scattered_beam(Point point, Nearby near, Fan fan, float unshaded) {
    float cosine = dot(point.direction, u_key_direction), near_depth = near.depth - near.far_depth;
    float core = near.far_core * saturate(1.0 - fan.others / (unshaded + 1e-6));
    vec2 depths = near_depth + point.depth + vec2(CORE_WIDENING * near.far_depth, FAN_DEPTH);
    vec2 phases = vec2(beam_phase(u_beam_phase, cosine, depths.x), beam_phase(u_beam_phase, cosine, depths.y));
    return exp(-u_lattice.scaled * near_depth) * dot(vec2(core, near.far_core - core + fan.own.y), phases);
}

// See outlook.frag.
vec3 outlook(vec3 direction) {
    return fine_fetch(u_outlook, vec2(atan(direction.y, direction.x + 1e-20) / (2.0 * PI), 0.5 + 0.5 * direction.z)).rgb;
}

Sighting sight(Point point) {
    vec3 position_m = point.position_m;
    int level = level_at(point);
    Field field = read_field(level, position_m);

    // Unlike the level's own, this size grows smoothly with distance.
    vec3 cell_m = lattice_cell_m(u_lattice, 0);
    cell_m.xy *= max(1.0, 1.4 * lattice_extent(u_lattice, position_m.xy));
    Nearby near = nearby(point, cell_m, level);
    vec3 open_key = key_light(position_m), key = open_key * field.unshaded;

    Sighting sighting;
    sighting.turbidity = 1.0 - exp(-u_lattice.scaled * (near.depth + point.whole_depth));
    Fan fan = read_fan(u_lattice, level, lattice_cell(u_lattice, level, position_m));
    sighting.beam = (1.0 - point.relayed) * key * scattered_beam(point, near, fan, field.unshaded);
    float crept = exp(-GLOW_THINNING * u_lattice.transport * (near.soft_depths.w - near.far_depth)) * (near.far_core + fan.own.x) / (4.0 * PI);
    sighting.glow = key * (0.5 * (1.0 - 0.5 * point.relayed) * sighting.turbidity * crept);
    vec2 toward = vec2(dot(field.key_flow, point.direction), dot(field.ambient_flow, point.direction));
    vec2 eddington = max(1.0 - 3.0 * mix(u_scaled_mean_cosine, RELAYED_COSINE, point.relayed) * toward, 0.1);
    sighting.key_diffuse = key_tint(open_key) * field.key * eddington.x;
    sighting.ambient = field.ambient * eddington.y;

    vec3 normal = surface_normal(near);
    float sharpness = length(normal);
    sighting.amends = vec3[](
        field.ambient * length(field.ambient_flow),  // as the light varies with direction
        field.contrast,
        field.open_sky * field.ambient * (outlook(point.direction) - eddington.y),  // as for a wisp in the open
        field.open_sky * field.ambient * sharpness * (outlook(normal / (sharpness + 1e-9)) - 1.0),  // for a wall
        open_key * (crept * (sqrt(field.unshaded) - field.unshaded)));  // another layer has turned the beam a little
    find_clues(point, field, near, fan, read_context(level, position_m), cell_m, luminance(open_key), sighting.clues);
    return sighting;
}
