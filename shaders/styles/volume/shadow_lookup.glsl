// The optical depth toward the light, by one read of the shadow map.

uniform sampler3D u_shadow_map;
uniform vec3 u_shadow_corner_m;
uniform mat3 u_shadow_per_m;

float sun_depth(vec3 position_m, float random) {
    vec3 carried_m = vec3(u_wind_m_per_s * u_shutter_offset_s, 0.0);
    return textureLod(u_shadow_map, u_shadow_per_m * (position_m - carried_m - u_shadow_corner_m), 0.0).r;
}
