// Soft clouds in a fake perspective.
#include "styles/painted.glsl"
#include "styles/flat/sheet.glsl"
#include "styles/flat/perspective.glsl"

uniform sampler2D u_grain;
uniform float u_grain_weight;
uniform float u_height_m;
uniform float u_perspective;
uniform float u_horizon_fade;
uniform float u_opacity;
uniform vec3 u_colour;
uniform vec3 u_light_colour;

float grain_field(vec2 place) { return u_grain_weight * textureLod(u_grain, place * float(GRAIN_SCALE), 0.0).r; }

void main() {
    Ray ray = view_ray(gl_FragCoord.xy);
    float slope = ray_slope(ray.direction);
    float range_m = u_height_m * scroll_range(max(slope, 0.0), u_perspective);
    float distance_m = length(vec2(range_m, u_height_m));
    vec2 heading = ray_heading(ray.direction);
    vec2 place = noise_place(u_camera_m.xy + range_m * heading);
    float footprint = 1.5 * distance_m * u_pixel_angle_rad * noise_per_m;

    float broad = sheet_field(place) - threshold;
    float grain = grain_field(place);
    // Light comes from above, and so from the near side, as well as from the sun's.
    vec2 lightward = u_sunward - length(u_sunward) * heading - 0.002 * heading;
    float in_the_way = sheet_field(place + lightward) - threshold;
    float bumps = grain - grain_field(place + 0.2 * lightward);
    float shade = u_density * (0.75 * in_the_way - 0.15 * broad + 0.25) - 0.5 * bumps;
    vec3 colour = mix(u_light_colour, u_colour, ease(-0.5, 1.6, shade));

    float haze = ease(0.0, TRUE_ABOVE_SLOPE * u_horizon_fade + 1e-3, slope);
    float opacity = u_opacity * sqrt(haze) * sheet_opacity(broad + grain, footprint);
    opacity = surface_distance_m() < distance_m ? 0.0 : dithered(opacity, gl_FragCoord.xy);
    write_layer(opacity * colour, 1.0 - opacity, distance_m);
}
