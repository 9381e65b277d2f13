// The grey of a matte.

vec3 style_colour(vec3 position_m, vec3 direction, Point point, float density, float random) {
    return vec3(GREY_IS_DENSITY == 1 ? density : 1.0);
}
