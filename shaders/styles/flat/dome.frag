// Painted clouds on a stack of planes, which sag into a dome. Higher planes hold less of each cloud.
#include "styles/painted.glsl"
#include "styles/fbm.glsl"
#include "styles/flat/sheet.glsl"
#include "styles/flat/parting.glsl"

uniform sampler2D u_ramp;
uniform sampler2D u_parting_maps;
uniform Parting u_parting;
uniform vec2 u_planes_m;  // the lowest plane's altitude, and the gap to the next
uniform float u_sag_per_m;  // a plane lies lower by this times the squared distance from the camera
uniform vec2 u_rim_m;  // clouds dwindle between these distances over the map
uniform vec2 u_fade_in_m;
uniform float u_sunward_relief;
uniform float u_puffs;

const int PUFF_OCTAVE = 3;
const float TOP_THRESHOLD = 2.0;  // how much higher the threshold is at the top of the stack

// The ray's height above the sagging level 0 is a t² + b t + c; returns (a, b, c).
vec3 height_along(Ray ray) {
    vec2 from_m = ray.origin_m.xy;
    vec2 heading = ray.direction.xy;
    return vec3(
        max(ray_bend_per_m(ray) + u_sag_per_m * dot(heading, heading), 1e-14),
        ray.direction.z + 2.0 * u_sag_per_m * dot(from_m, heading),
        ray.origin_m.z + u_sag_per_m * dot(from_m, from_m));
}

// Straight colour and opacity of one plane. The footprint is in periods.
vec4 paint(vec2 position_m, float plane, float footprint) {
    float rise = plane / float(PLANES);
    vec2 place = noise_place(position_m);
    float room = ease(u_rim_m.y, u_rim_m.x, length(position_m));
#if HAS_PARTING
    room *= room_for_cloud(u_parting_maps, u_parting, position_m, plane);
#endif
    float field = sheet_field(place);
    // Each plane cuts the puffs at its own height, so that no two have one outline.
    float puff = u_puffs * octave(vec3(place, plane * u_planes_m.y * noise_per_m), PUFF_OCTAVE);
    float excess = dwindle(field + 0.3 * puff - threshold, room) - TOP_THRESHOLD * rise * (0.45 + 0.55 * rise);
    float facing_light = field - sheet_field(place + u_sunward);
    float density = u_density * (0.35 * excess + 0.5 * square(square(1.0 - rise)) * min(float(PLANES - 1), 1.0));
    vec4 colour = textureLod(u_ramp, vec2(density - u_sunward_relief * (0.5 * facing_light + 0.2 * puff), 0.5), 0.0);
    return vec4(colour.rgb, colour.a * sheet_opacity(excess, footprint));
}

void main() {
    Ray ray = view_ray(gl_FragCoord.xy);
    vec3 height = height_along(ray);
    float to_rim_m = (u_rim_m.y + length(ray.origin_m.xy)) / max(length(ray.direction.xy), 1e-6);
    float limit_m = min(surface_distance_m(), to_rim_m);

    // A ray comes down through the planes that are below its start, and then leaves through all of them.
    float planes_below = clamp(ceil((height.z - u_planes_m.x) / u_planes_m.y), 0.0, float(PLANES));
    float crossing = height.y < 0.0 ? -planes_below : planes_below;
    vec3 colour = vec3(0.0);
    float transmittance = 1.0;
    float weighted_m = 0.0;
    float distance_m;
    do {
        float plane = crossing < 0.0 ? -1.0 - crossing : crossing;
        float above_m = height.z - u_planes_m.x - plane * u_planes_m.y;
        float discriminant = height.y * height.y - 4.0 * height.x * above_m;
        float steepness = sqrt(max(discriminant, 1e-12));
        float q = -0.5 * (height.y + (height.y < 0.0 ? -steepness : steepness));  // these roots do not cancel
        distance_m = crossing < 0.0 || height.y >= 0.0 ? above_m / q : q / height.x;
        distance_m = discriminant > 0.0 ? clamp(distance_m, 0.0, 1e8) : 0.0;

        float footprint = distance_m * u_pixel_angle_rad * noise_per_m * inversesqrt(min(steepness, 1.0));
        vec4 cloud = paint(ray.origin_m.xy + distance_m * ray.direction.xy, plane, footprint);
        bool is_seen = distance_m > 0.0 && distance_m < limit_m && plane < float(PLANES);
        float share = is_seen ? transmittance * cloud.a : 0.0;
        colour += share * cloud.rgb;
        weighted_m += share * distance_m;
        transmittance -= share;
        crossing += 1.0;
    } while (crossing < float(PLANES) && distance_m < limit_m && transmittance > 0.0);

    distance_m = weighted_m / max(1.0 - transmittance, 1e-6);
    float shown = ramp(u_fade_in_m.x, u_fade_in_m.y, distance_m);
    float opacity = dithered(shown * (1.0 - transmittance), gl_FragCoord.xy);
    write_layer(colour * (opacity / max(1.0 - transmittance, 1e-9)), 1.0 - opacity, distance_m);
}
