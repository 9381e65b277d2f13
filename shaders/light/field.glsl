// The diffuse light that field.comp leaves for the march.
#include "common/filter.glsl"
#include "light/nearby.glsl"

uniform sampler3D u_mean_radiance;
uniform sampler3D u_key_flow;
uniform sampler3D u_ambient_flow;
uniform sampler3D u_contrast;
uniform sampler3D u_openness;

struct Field {
    vec3 ambient;  // the mean radiance that stems from sky, ground and other layers
    float key;  // and from the key light's luminance
    vec3 ambient_flow;  // flux over fluence
    vec3 key_flow;
    vec3 contrast;  // how `ambient` changes as more of it comes from above and less from below
    float from_above;  // that share
    vec2 open;  // the shares of the directions up and down that lead straight out of the layer
    float open_sky;  // the share of the sky that the other layers leave
    float unshaded;  // the share of the beam that they and the land leave
    float lit;  // the mean share of the beam that reaches the cloud in a cell
    float cell_depth;  // transport depth across a cell
};

int level_at(Point point) {
    return int(blended_level(u_lattice.cascades, lattice_extent(u_lattice, point.position_m.xy)) + 0.999 * point.random);
}

vec3 field_place(int level, vec3 position_m) {
    return faces_place(u_lattice, level, lattice_cell(u_lattice, level, position_m) + vec3(0.5, 0.5, 0.0));
}

Field read_field(int level, vec3 position_m) {
    vec3 place = field_place(level, position_m);
    vec4 mean = fine_fetch(u_mean_radiance, place);
    vec4 key_flow = fine_fetch(u_key_flow, place), ambient_flow = fine_fetch(u_ambient_flow, place);
    vec4 contrast = fine_fetch(u_contrast, place), openness = fine_fetch(u_openness, place);
    return Field(
        mean.rgb, mean.a, ambient_flow.xyz, key_flow.xyz, contrast.rgb, contrast.a, openness.xy,
        MEDIUM_COUNT > 1 ? openness.z : 1.0, MEDIUM_COUNT > 1 || HAS_TERRAIN == 1 ? ambient_flow.a : 1.0, openness.w, key_flow.a);
}
