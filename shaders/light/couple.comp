// Lets the layers and the ground light one another, by the adding method: going up, what lies below each gap is
// summed into one albedo and one emission; coming down, these give the light in each gap with all its reflections.
#include "light/layers.glsl"
#include "light/gaps.glsl"
#include "light/tint.glsl"

layout(local_size_x = 4, local_size_y = 8) in;
layout(rgba16f) uniform writeonly image3D u_downwelling_out;
layout(rgba16f) uniform writeonly image3D u_upwelling_out;
uniform sampler3D u_responses[LIT_LAYERS];
uniform float u_spreads_m[LIT_LAYERS];  // how far each layer's light spreads sideways on its way to the ground
uniform vec3 u_ground_albedo;
uniform vec2 u_light_from_below;  // 1 if there is any beside the ground's; 1 if it is sunlit air, which clouds shade

const int TAPS = 8;

// Where rays spread by the cosine law meet a plane at unit distance.
vec2 tap_offset(int tap) {
    float sine_squared = (float(tap) + 0.5) / float(TAPS);
    float angle = 2.39996 * float(tap);
    return sqrt(sine_squared / (1.0 - sine_squared)) * vec2(cos(angle), sin(angle));
}

// Out of the base, and out of the top.
mat2x3 read_response(Lattice lattice, sampler3D responses, vec2 centre_m, float spread_m) {
    mat2x3 sum = mat2x3(0.0);
    int tap = 0;
    do {
        vec3 position_m = vec3(centre_m + spread_m * tap_offset(tap / 2), 0.0);
        float extent = max(lattice_extent(lattice, position_m.xy), 0.15 * spread_m / lattice.cascades.cell_m);
        float level = blended_level(lattice.cascades, extent);
        int whole = int((tap & 1) == 0 ? level : ceil(level));
        float share = ((tap & 1) == 0 ? 1.0 - fract(level) : fract(level)) / float(TAPS);
        vec2 side = lattice_cell(lattice, whole, position_m).xy / lattice.cells.x;
        for (int face = 0; face < 2; face++) {
            vec3 place = vec3(side, (float(2 * whole + face) + 0.5) / (2.0 * lattice.cascades.levels));
            sum[face] += share * textureLod(responses, place, 0.0).rgb;
        }
    } while (++tap < 2 * TAPS);
    return sum;
}

float mean_ground_beam(vec2 centre_m, float spread_m) {
    float lit = 0.0;
    int tap = 0;
    do {
        lit += shadow_of_others(vec3(centre_m + spread_m * tap_offset(tap), 0.0), -1, 0.2 * spread_m);
    } while (++tap < TAPS);
    return lit / float(TAPS) * max(local_direction(u_key_direction, centre_m).z, 0.0);
}

vec3 air_below(float altitude_m) {
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 3; i++) {
        float azimuth = float(i) * 2.0 * PI / 3.0;
        sum += ambient_radiance(altitude_m, vec3(0.82 * cos(azimuth), 0.82 * sin(azimuth), -0.57));
    }
    return u_light_from_below.x * sum / 3.0;
}

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    vec2 place_m = cascade_position_m(u_gap_cascades, texel.z, vec2(texel.xy) + 0.5);
    float cell_m = u_gap_cascades.cell_m / cascade_shrink(texel.z);

    mat2x3 responses[LIT_LAYERS];
    float open[LIT_LAYERS + 1];
    vec3 sky[LIT_LAYERS + 1];  // at the bottom of each gap
    open[LIT_LAYERS] = 1.0;
    sky[0] = sky_irradiance(0.0) / PI;
    for (int layer = LIT_LAYERS - 1; layer >= 0; layer--) {
        float spread_m = max(u_spreads_m[layer], 0.7 * cell_m);
        responses[layer] = read_response(u_lattices[layer], u_responses[layer], place_m, spread_m);
        open[layer] = open[layer + 1] * min(responses[layer][0].g, 1.0);
        sky[layer + 1] = sky_irradiance(u_lattices[layer].altitudes_m.y) / PI;
    }

    vec3 albedo = u_ground_albedo;
    vec3 emission = albedo / PI * key_light(vec3(place_m, 0.0)) * mean_ground_beam(place_m, max(u_spreads_m[0], 0.7 * cell_m));
    vec3 counted_air = vec3(0.0);
    vec3 albedos[LIT_LAYERS], emissions[LIT_LAYERS], passed[LIT_LAYERS], added[LIT_LAYERS];
    for (int layer = 0; layer < LIT_LAYERS; layer++) {
        vec3 base = responses[layer][0], top = responses[layer][1];
        vec2 altitudes_m = u_lattices[layer].altitudes_m;
        vec3 tint = key_tint(key_light(vec3(place_m, altitudes_m.y)));
        vec3 air = air_below(altitudes_m.x);
        emission += max(air - counted_air, 0.0) * mix(1.0, open[layer], u_light_from_below.y);
        counted_air = air;
        albedos[layer] = albedo;
        emissions[layer] = emission;

        vec3 reflections = 1.0 / max(1.0 - base.b * albedo, 1e-3);
        passed[layer] = base.g * reflections;
        added[layer] = (base.r * tint + open[layer] * (sky[layer] - sky[layer + 1]) + base.b * emission) * reflections;
        emission = top.r * tint + top.b * (emission + albedo * added[layer]);
        albedo = top.g + top.b * albedo * passed[layer];
    }

    int first = texel.z * (LIT_LAYERS + 1);
    vec3 down = sky[LIT_LAYERS];
    imageStore(u_downwelling_out, ivec3(texel.xy, first + LIT_LAYERS), vec4(0.0, 0.0, 0.0, 1.0));
    imageStore(u_upwelling_out, ivec3(texel.xy, first + LIT_LAYERS), vec4(0.0));  // nothing lies above to catch it
    for (int gap = LIT_LAYERS - 1; gap >= 0; gap--) {
        down = max(added[gap] + passed[gap] * down, 0.0);
        imageStore(u_downwelling_out, ivec3(texel.xy, first + gap), vec4(down - open[gap] * sky[gap], open[gap]));
        imageStore(u_upwelling_out, ivec3(texel.xy, first + gap), vec4(emissions[gap] + albedos[gap] * down, 0.0));
    }
}
