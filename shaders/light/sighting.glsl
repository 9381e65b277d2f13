// What is known of the light at a point that a ray has met: the beam, traced in full detail, the lattice's diffuse
// field, and the lie of the cloud round about.
#include "common/filter.glsl"
#include "light/clues.glsl"
#include "light/tint.glsl"
#include "air/key_light.glsl"

uniform sampler2D u_outlook;
uniform sampler2D u_beam_phase;  // see passes/light/optics.py
uniform vec2 u_beam_phase_scale;  // from optical depth to the table's, and from its logarithm to a coordinate
uniform float u_scaled_mean_cosine;

const int AMENDS = 5;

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
    float cosine = dot(point.direction, u_key_direction), scaled = u_lattice.scaled;

    Sighting sighting;
    sighting.turbidity = 1.0 - exp(-scaled * (near.depth + point.whole_depth));
    sighting.beam = key * exp(-scaled * near.depth) * beam_phase(u_beam_phase, cosine, near.depth + point.depth);
    float crept = exp(-GLOW_THINNING * u_lattice.transport * near.soft_depths.w) / (4.0 * PI);
    sighting.glow = key * (0.5 * sighting.turbidity * crept);
    vec2 toward = vec2(dot(field.key_flow, point.direction), dot(field.ambient_flow, point.direction));
    vec2 eddington = max(1.0 - 3.0 * u_scaled_mean_cosine * toward, 0.1);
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
    find_clues(point, field, near, read_context(level, position_m), cell_m, luminance(open_key), sighting.clues);
    return sighting;
}
