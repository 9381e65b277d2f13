// The density of a marched stylised layer. Its style, STYLE_SHADER, shapes the noise.
#include "styles/fbm.glsl"
#include "styles/place.glsl"

uniform vec2 u_altitudes_m;
uniform vec4 u_walls_m;  // low corner, high corner; far away for an endless layer
uniform float u_extinction_per_m;
#if HAS_WEATHER_MAP
uniform sampler2D u_map;  // of the threshold
uniform vec4 u_map_frame;  // scale and offset from a map position to it
#endif

float fine_weight = 1.0;  // the march lowers it with distance

float base_m = HOIST(u_altitudes_m.x);
float per_thickness_m = 1.0 / max(u_altitudes_m.y - u_altitudes_m.x, 1e-3);
float extinction_per_m = HOIST(u_extinction_per_m);

// The field from its broad octaves alone. `rise` runs from 0 at the base to 1 at the top.
float broad_field(vec3 at, float rise);

// What the fine octaves add to the field.
float fine_field(vec3 at, float rise);

// The most, but for rare peaks, by which cloud reaches beyond the broad field's edge, in units of the field.
float fine_margin();

// Density from 0 to 1, given how far the field is above its threshold.
float style_density(float excess, float rise);

#include STYLE_SHADER

struct Point {
    vec3 at;  // in the noise
    float rise;
    float excess;  // of the broad field
};

Point probe(vec3 position_m) {
    float rise = (position_m.z - base_m) * per_thickness_m;
    vec3 at = vec3(noise_place(position_m.xy), (position_m.z - base_m) * noise_per_m);
#if HAS_WEATHER_MAP
    float excess = broad_field(at, saturate(rise)) - fine_fetch(u_map, position_m.xy * u_map_frame.xy + u_map_frame.zw).r;
#else
    float excess = broad_field(at, saturate(rise)) - threshold;
#endif
#if WALLED
    // Clouds shrink as they near a wall, and so are never cut by it.
    vec2 inside = min(position_m.xy - u_walls_m.xy, u_walls_m.zw - position_m.xy) / (u_walls_m.zw - u_walls_m.xy);
    vec2 near_wall = 1.0 - clamp(4.0 * inside, 0.0, 1.0);
    excess = mix(excess, -fine_margin() - 1.0, saturate(dot(near_wall, near_wall)));
#endif
    return Point(at, rise, excess);
}

float broad_density(Point point) { return style_density(point.excess, point.rise); }

float full_density(Point point) { return style_density(point.excess + fine_weight * fine_field(point.at, point.rise), point.rise); }
