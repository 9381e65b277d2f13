// One step of spreading the light of clouds sideways, to neighbours `u_stride_px` away. Outlines stay as they are.
//
// Light that is scattered many times comes out far from where it went in, which wipes fine texture off a cloud's face
// (Marshak et al. 1995). The march lights each point on its own, and would leave it mottled.
#include "view/camera.glsl"

uniform sampler2D u_cloud;  // its radiance and its opacity
uniform sampler2D u_cloud_guides;  // inverse depth and the spread in metres, each times the opacity
uniform float u_widest_px;  // of the spread
uniform int u_stride_px;  // doubles with each step
#if IS_LAST
uniform sampler2D u_light;  // the whole picture, into which the result goes
uniform sampler2D u_marched_cloud;  // `u_cloud` before the first step
#endif
out vec4 diffused;

const float DIFFUSE_SHARE = 0.8;  // the rest keeps its texture
const float LIKE_BRIGHTNESS = 0.2;  // neighbours that differ by more lie across the edge of a shadow or a lobe
const vec2 LIKE_DISTANCE = vec2(6.0, 0.01);  // in spreads, and as a share of the distance

// The cloud's brightness, were it opaque, and its distance.
vec2 guides(vec4 cloud, ivec2 texel) {
    return vec2(luminance(cloud.rgb), cloud.a) / (vec2(cloud.a, texelFetch(u_cloud_guides, texel, 0).x) + 1e-20);
}

void main() {
    ivec2 home = ivec2(gl_FragCoord.xy);
    ivec2 first = ivec2(max(-u_tile_origin_px, 0.0));
    ivec2 last = max(first, min(ivec2(u_picture_size_px - u_tile_origin_px), textureSize(u_cloud, 0)) - 1);
    vec4 own = texelFetch(u_cloud, home, 0), sum = own;
    vec2 own_guides = guides(own, home);
    float spread_m = texelFetch(u_cloud_guides, home, 0).y / (own.a + 1e-20);
    float spread_px = min(spread_m / (own_guides.y * u_pixel_angle_rad + 1e-9), u_widest_px);

    // Each step adds at most half its stride squared to the variance.
    float full = 0.5 * float(u_stride_px * u_stride_px), earlier = (full - 0.5) / 3.0;
    float share = saturate((square(spread_px) - earlier) / full);
    float beside = share / (4.0 - 2.0 * share);
    float per_m = 1.0 / (dot(LIKE_DISTANCE, vec2(spread_m, own_guides.y)) + 1e-9);
    for (int tap = 0; tap < 9; tap++) {
        ivec2 way = ivec2(tap % 3, tap / 3) - 1;
        if (way == ivec2(0)) continue;
        ivec2 texel = clamp(home + u_stride_px * way, first, last);
        vec4 cloud = texelFetch(u_cloud, texel, 0);
        vec2 found = guides(cloud, texel);
        vec2 apart = (found - own_guides) * vec2(1.0 / (LIKE_BRIGHTNESS * (found.x + own_guides.x) + 1e-20), per_m);
        sum += cloud * (way.x * way.y == 0 ? beside : beside * beside) / (square(1.0 + square(apart.x)) * (1.0 + square(apart.y)));
    }
    diffused = vec4(sum.rgb * (own.a / (sum.a + 1e-20)), own.a);
#if IS_LAST
    diffused = texelFetch(u_light, home, 0) + vec4(DIFFUSE_SHARE * (diffused.rgb - texelFetch(u_marched_cloud, home, 0).rgb), 0.0);
#endif
}
