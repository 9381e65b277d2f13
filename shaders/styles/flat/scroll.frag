// Soft clouds in a fake perspective.
#include "styles/painted.glsl"
#include "styles/flat/sheet.glsl"
#include "styles/flat/perspective.glsl"

uniform float u_height_m;
uniform float u_perspective;
uniform float u_horizon_fade;
uniform float u_opacity;
uniform vec3 u_colour;
uniform vec3 u_light_colour;

void main() {
    Ray ray = view_ray(gl_FragCoord.xy);
    float slope = ray_slope(ray.direction);
    float range_m = u_height_m * scroll_range(max(slope, 0.0), u_perspective);
    float distance_m = length(vec2(range_m, u_height_m));
    vec2 heading = ray_heading(ray.direction);
    vec2 place = noise_place(u_camera_m.xy + range_m * heading);
    float footprint = 1.5 * distance_m * u_pixel_angle_rad * noise_per_m;

    float excess = sheet_field(place, footprint) - threshold;
    // Light comes from above, and so from the near side, as well as from the sun's.
    vec2 lightward = u_sunward - 0.8 * length(u_sunward) * heading;
    float near_shade = sheet_field(place + 0.4 * lightward, 2.0 * footprint) - threshold;
    float far_shade = sheet_field(place + 1.2 * lightward, 0.004 + footprint) - threshold;
    float shade = u_density * (0.5 * max(near_shade + 0.3, 0.0) + 0.6 * max(far_shade + 0.3, 0.0) - 0.35 * excess);
    vec3 colour = mix(u_colour, u_light_colour, exp(-1.4 * max(shade, 0.0)));

    float haze = ease(0.0, TRUE_ABOVE_SLOPE * u_horizon_fade + 1e-3, slope);
    float opacity = surface_distance_m() < distance_m ? 0.0 : u_opacity * sqrt(haze) * sheet_opacity(excess, footprint);
    write_layer(opacity * colour, 1.0 - opacity, distance_m);
}
