// Lets the layers and the ground light one another, by the adding method: going up, what lies below each gap is
// summed into one albedo and one emission; coming down, these give the light in each gap with all its reflections.
#include "light/air_below.glsl"
#include "light/layers.glsl"
#include "light/gaps.glsl"
#include "light/taps.glsl"
#include "light/tint.glsl"
#include "light/column.glsl"

layout(rgba16f) uniform writeonly image3D u_downwelling_out;
layout(rgba16f) uniform writeonly image3D u_upwelling_out;
uniform sampler3D u_spread;
uniform vec2 u_altitudes_m[MEDIUM_COUNT];
uniform vec3 u_ground_albedo;

float mean_ground_beam(vec2 centre_m, float radius_m) {
    float lit = 0.0;
    int tap = 0;
    do {
        lit += shadow_of_others(vec3(centre_m + radius_m * tap_offset(tap), 0.0), -1, TAP_BLUR * radius_m).x;
    } while (++tap < TAPS);
    return lit / float(TAPS) * max(local_direction(u_key_direction, centre_m).z, 0.0);
}

void main() {
    ivec3 texel = own_column();
    vec2 place_m = cascade_position_m(u_gap_cascades, texel.z, vec2(texel.xy) + 0.5);
    float cell_m = u_gap_cascades.cell_m / cascade_shrink(texel.z);

    int first_spread = 2 * texel.z * MEDIUM_COUNT;
    float open[MEDIUM_COUNT + 1];
    vec3 sky[MEDIUM_COUNT + 1];  // at the bottom of each gap
    open[MEDIUM_COUNT] = 1.0;
    sky[0] = sky_irradiance(0.0) / PI;
    for (int layer = MEDIUM_COUNT - 1; layer >= 0; layer--) {
        open[layer] = open[layer + 1] * min(texelFetch(u_spread, ivec3(texel.xy, first_spread + 2 * layer), 0).g, 1.0);
        sky[layer + 1] = sky_irradiance(u_altitudes_m[layer].y) / PI;
    }

    vec3 albedo = u_ground_albedo;
    vec3 emission = albedo / PI * key_light(vec3(place_m, 0.0));
    emission *= mean_ground_beam(place_m, spread_m(u_altitudes_m[0], cell_m));
    vec3 counted_air = vec3(0.0);
    vec3 albedos[MEDIUM_COUNT], emissions[MEDIUM_COUNT];  // up = emission + albedo * down, in each gap
    vec3 passed[MEDIUM_COUNT], added[MEDIUM_COUNT];  // down = added + passed * (down in the gap above)
    for (int layer = 0; layer < MEDIUM_COUNT; layer++) {
        vec3 base = texelFetch(u_spread, ivec3(texel.xy, first_spread + 2 * layer), 0).rgb;
        vec3 top = texelFetch(u_spread, ivec3(texel.xy, first_spread + 2 * layer + 1), 0).rgb;
        vec2 altitudes_m = u_altitudes_m[layer];
        vec3 tint = key_tint(key_light(vec3(place_m, altitudes_m.y)));
        vec3 air = air_below(altitudes_m.x);
        emission += max(air - counted_air, 0.0);
        counted_air = air;
        albedos[layer] = albedo;
        emissions[layer] = emission;

        vec3 reflections = 1.0 / max(1.0 - base.b * albedo, 1e-3);
        passed[layer] = base.g * reflections;
        added[layer] = (base.r * tint + open[layer] * (sky[layer] - sky[layer + 1]) + base.b * emission) * reflections;
        emission = top.r * tint + top.b * (emission + albedo * added[layer]);
        albedo = top.g + top.b * albedo * passed[layer];
    }

    int first = texel.z * (MEDIUM_COUNT + 1);
    vec3 down = sky[MEDIUM_COUNT];
    imageStore(u_downwelling_out, ivec3(texel.xy, first + MEDIUM_COUNT), vec4(0.0, 0.0, 0.0, 1.0));
    imageStore(u_upwelling_out, ivec3(texel.xy, first + MEDIUM_COUNT), vec4(emission + albedo * down, 0.0));
    for (int gap = MEDIUM_COUNT - 1; gap >= 0; gap--) {
        down = max(added[gap] + passed[gap] * down, 0.0);
        imageStore(u_downwelling_out, ivec3(texel.xy, first + gap), vec4(down - open[gap] * sky[gap], open[gap]));
        float floor_m = gap > 0 ? min(u_altitudes_m[max(gap - 1, 0)].y, u_altitudes_m[gap].x) : 0.0;
        float fan = fan_of_others(vec3(place_m, floor_m), -1, TAP_BLUR * spread_m(u_altitudes_m[gap], cell_m));
        imageStore(u_upwelling_out, ivec3(texel.xy, first + gap), vec4(emissions[gap] + albedos[gap] * down, fan));
    }
}
