// What the high veil adds to the sky at each pixel's centre. It fills the upper half of the bodies' texture.
#include "view/camera.glsl"
#include "air/veil.glsl"

uniform float u_first_row;

out vec4 veil;

void main() {
    vec3 direction = camera_direction(u_tile_origin_px + gl_FragCoord.xy - vec2(0.0, u_first_row));
    veil = vec4(veil_light(Ray(vec3(0.0, 0.0, u_haze_altitude_m), direction), u_pixel_angle_rad), 1.0);
}
