// The diffuse light that the march reads, in colour, at the corners of the cells. field.glsl names each value.
#include "common/filter.glsl"
#include "light/radiance.glsl"
#include "light/others.glsl"
#include "light/outside.glsl"
#include "light/in_view.glsl"
#include "light/column.glsl"

layout(rgba16f) uniform writeonly image3D u_mean_radiance_out;
layout(rgba16f) uniform writeonly image3D u_key_flow_out;
layout(rgba16f) uniform writeonly image3D u_ambient_flow_out;
layout(rgba16f) uniform writeonly image3D u_contrast_out;
layout(rgba16f) uniform writeonly image3D u_openness_out;
uniform sampler3D u_spans;
uniform int u_level;

const bool IS_SHADED = MEDIUM_COUNT > 1 || HAS_TERRAIN == 1;
const float THICKEST_CELL_DEPTH = 30.0;

// Whether a ray may read the light above a corner of the map.
bool is_in_view(int level, vec2 position_m) {
    float cell_m = lattice_cell_m(lattice, level).x;
    float extent = lattice_extent(lattice, position_m + sign(position_m - lattice.focus_m) * cell_m);
    bool is_covered = level > 0 && extent * cascade_shrink(level - 1) <= BLEND_START;
    return !is_covered && outside_view_m(position_m) < 1.5 * cell_m;
}

// The faces with cloud about them: those of the four columns around a corner.
ivec2 cloudy_faces(ivec2 corner, int level) {
    vec2 span = vec2(lattice.cells.y, -1.0);
    for (int i = 0; i < 4; i++) {
        ivec2 column = max(corner - ivec2(i & 1, i >> 1), 0);
        vec2 own = texelFetch(u_spans, ivec3(column, level), 0).rg;
        span = own.y > 0.0 ? vec2(min(span.x, own.x), max(span.y, own.y)) : span;
    }
    return ivec2(span);
}

// Each has a radiance, and in a the share of unit radiance on its side that would arrive.
void store_ambient(ivec3 texel, vec4 from_above, vec4 from_below, vec3 flux, float key, float unshaded) {
    vec3 ambient = from_above.rgb + from_below.rgb;
    float share = (from_above.a + 1e-9) / (from_above.a + from_below.a + 2e-9);
    imageStore(u_mean_radiance_out, texel, vec4(ambient, key));
    imageStore(u_ambient_flow_out, texel, vec4(flux / max(luminance(ambient), 1e-9), unshaded));
    imageStore(u_contrast_out, texel, vec4(mix(from_above.rgb, -from_below.rgb, share), share));
}

void main() {
    ivec2 column = own_column().xy;
    int level = u_level + own_column().z;
    int faces = int(lattice.cells.y) + 1;
    vec3 top_m = lattice_position_m(lattice, level, vec3(column, lattice.cells.y));
    Gaps gaps = read_gaps(top_m.xy);
    // What lies beyond the last level reads its rim, wherever that is.
    bool is_rim = level == int(lattice.cascades.levels) - 1 && column != clamp(column, 1, int(lattice.cells.x) - 2);
    bool is_read = is_rim || is_in_view(level, top_m.xy);

    // Wisps too small for the lattice may lie in its empty cells.
    float unshaded[MOST_SLICES + 1];
    int face = 0;
    do {
        ivec3 texel = ivec3(column, level * faces + face);
#if MEDIUM_COUNT > 1 || HAS_TERRAIN
        unshaded[face] = unshaded_by_others(lattice, level, lattice_position_m(lattice, level, vec3(column, face)), u_layer);
#else
        unshaded[0] = 1.0;
#endif
        Outside mean = outside_at(gaps, float(face) / lattice.cells.y);
        vec3 flux = vec3(0.0, 0.0, 0.25 * luminance(mean.below - mean.above));
        store_ambient(texel, 0.5 * vec4(mean.above, 1.0), 0.5 * vec4(mean.below, 1.0), flux, 0.0, unshaded[IS_SHADED ? face : 0]);
        imageStore(u_key_flow_out, texel, vec4(0.0));
        imageStore(u_openness_out, texel, vec4(1.0, 1.0, mean.open_sky, 1.0));
    } while (++face < faces && is_read);

    vec3 cell_m = lattice_cell_m(lattice, level);
    ivec2 span = is_read ? cloudy_faces(column, level) : ivec2(0, -1);
    face = span.x;
    do {
        vec3 corner = vec3(column, face), place = middles_place(lattice, level, corner);
        float density = fine_fetch(u_glow, place).a;
        bool wanted = density > 0.0 && face <= span.y;
        float height = float(face) / lattice.cells.y;
        Outside mean = outside_at(gaps, height);
        vec4 from_above = vec4(0.0), from_below = vec4(0.0), key = vec4(0.0);
        vec3 ambient_flux = vec3(0.0);
        vec2 open = vec2(0.0);
        int index = 0;
        do {
            vec3 direction = u_directions[index].xyz;
            vec4 seen = gather_radiance(level, corner, index, wanted) / float(DIRECTIONS);
            vec3 around = surrounding(index, height);
            vec2 escaped = direction.z > 0.0 ? vec2(seen.a, 0.0) : vec2(0.0, seen.a);
            vec4 above = seen.g * vec4(mean.above, 1.0) + escaped.x * vec4(mean.clouds_above + mean.sky * around, 1.0);
            vec4 below = seen.b * vec4(mean.below, 1.0) + escaped.y * vec4(max(mean.under_base + around, 0.0), 1.0);
            from_above += above;
            from_below += below;
            open += 2.0 * escaped;
            key += seen.r * vec4(-direction, 1.0);
            ambient_flux -= direction * luminance(above.rgb + below.rgb);
        } while (++index < DIRECTIONS && wanted);

        ivec3 texel = ivec3(column, level * faces + face);
        float open_key = luminance(key_light(lattice_position_m(lattice, level, corner)));
        float lit = 4.0 * PI * fine_fetch(u_caught, place).g / (density * open_key + 1e-20);
        if (wanted) {
            float across = min(density * sqrt(cell_m.x / cell_m.z), THICKEST_CELL_DEPTH);
            store_ambient(texel, from_above, from_below, ambient_flux, key.w, unshaded[IS_SHADED ? face : 0]);
            imageStore(u_key_flow_out, texel, vec4(key.xyz / max(key.w, 1e-9), across));
            imageStore(u_openness_out, texel, vec4(open, mean.open_sky, clamp(lit, 0.0, 2.0)));
        }
    } while (++face <= span.y);
}
