// The shadows of stylised layers and of objects.
#include "view/camera.glsl"
#include "air/key_light.glsl"
#include "styles/bayer.glsl"
#include "styles/flat/parting.glsl"
#include "styles/objects/shapes.glsl"

#if CASTER_COUNT > 0
// A layer's opacity toward the light, as a map at the height of its base.
struct Caster {
    vec2 origin;  // the place in the map that is under the camera
    vec2 per_m;
    vec2 wind_m_per_s;
    vec2 slant;  // metres toward the light for each metre up
    vec2 altitudes_m;
    vec4 range_m;  // it fades in between the first two distances from the camera, and out between the others
    float bound;  // places farther than this from the map's centre are clear
    float hardness;  // 0 or 1
    float dot_m;  // of the dither, or 0
    float strength;
    Parting parting;
};

uniform Caster u_casters[CASTER_COUNT];
uniform sampler2D u_caster_maps[CASTER_COUNT];
uniform sampler2D u_caster_parting_maps[CASTER_COUNT];

float caster_shadow(Caster caster, sampler2D map, sampler2D parting_maps, vec3 position_m, float footprint_m) {
    vec2 crossing_m = position_m.xy + (caster.altitudes_m.x - position_m.z) * caster.slant;
    vec2 place = caster.origin + (crossing_m - caster.wind_m_per_s * u_shutter_offset_s) * caster.per_m;
    float texels = footprint_m * caster.per_m.x * float(SHADOW_MAP_PX);
    float opacity = textureLod(map, place, log2(max(texels, 1.0))).r;
    opacity = max(abs(place.x - 0.5), abs(place.y - 0.5)) < caster.bound ? opacity : 0.0;
#if HAS_PARTING
    opacity *= ramp(0.2, 0.9, room_for_cloud(parting_maps, caster.parting, crossing_m, 0.0));
#endif
    float edge = min(0.01 + 0.2 * texels, 0.5);
    opacity = mix(opacity, ramp(0.5 - edge, 0.5 + edge, opacity), caster.hardness);
#if DITHERED_SHADOWS
    // Dots drift with the clouds, and give way to their mean before they are too small to draw.
    const float FEWEST_DOTS = 8.0 * float(LOOP_GRID);
    vec2 dots = FEWEST_DOTS * clamp(round(1.0 / (FEWEST_DOTS * max(caster.dot_m, 1e-3) * caster.per_m)), 1.0, 4096.0);
    float dotted = step(bayer(ivec2(fract(place) * dots)), opacity);
    opacity = mix(opacity, dotted, saturate(caster.dot_m / footprint_m - 1.0));
#endif
    float range_m = length(crossing_m);
    opacity *= ramp(caster.range_m.x, caster.range_m.y, range_m) * ramp(caster.range_m.w, caster.range_m.z, range_m);
    return 1.0 - caster.strength * opacity * ramp(caster.altitudes_m.y, caster.altitudes_m.x, position_m.z);
}
#endif

// The fraction of the key light that the stylised layers let reach a map position.
float painted_cloud_shadow(vec3 position_m, float footprint_m) {
    float lit = 1.0;
#if CASTER_COUNT > 0
    for (int i = 0; i < CASTER_COUNT; i++) {
        lit *= caster_shadow(u_casters[i], u_caster_maps[i], u_caster_parting_maps[i], position_m, footprint_m + 1e-6);
    }
#endif
    return lit;
}

// The same for the layers and the objects together.
float painted_shadow(vec3 position_m, float footprint_m) {
    float lit = painted_cloud_shadow(position_m, footprint_m);
#if OBJECT_COUNT > 0
    for (int index = 0; index < OBJECT_COUNT; index++) {
        // A ray that only clips an object is partly lit: a stand-in for the penumbra, which also smooths the edge.
        vec2 span_m = object_span_m(index, Ray(position_m, u_key_direction), 0.0);
        float chord_m = span_m.y - span_m.x;
        vec3 half_m = u_object_halves_m[index];
        float within_m = index < SPHERE_COUNT ? chord_m * abs(chord_m) / (8.0 * half_m.x) : 0.5 * chord_m;
        float thinnest_m = min(half_m.x, min(half_m.y, half_m.z));
        float blur_m = min(footprint_m + 0.005 * max(span_m.x, 0.0) + 1e-6, 0.5 * thinnest_m);
        lit *= span_m.y > 0.0 ? ease(blur_m, -blur_m, within_m) : 1.0;
    }
#endif
    return lit;
}

// The width of a pixel on level ground: the geometric mean of its long and short sides.
float ground_footprint_m(vec3 position_m) {
    float distance_m = distance(position_m, u_camera_m);
    float drop_m = abs(u_camera_m.z - position_m.z) + 1e-3 * distance_m + 1e-6;
    return distance_m * u_pixel_angle_rad * sqrt(distance_m / drop_m);
}

float painted_shadow(vec3 position_m) { return painted_shadow(position_m, ground_footprint_m(position_m)); }
