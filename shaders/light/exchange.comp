// Turns transport into a diffusion equation with the same balance. Rays from each cell split the light's next flight
// in two. Flights that end in connected cloud become a conductance, which relax.comp solves for. Flights that escape,
// or cross clear air to other cloud, become a loss, matched by a gain of the light that comes back the same way.
#include "common/filter.glsl"
#include "light/walk.glsl"
#include "light/column.glsl"

layout(rgba32f) uniform writeonly image3D u_state_out;  // glow; sideways conductance
layout(rgba32f) uniform writeonly image3D u_balance_out;  // gain; loss
layout(rg32f) uniform writeonly image3D u_upright_out;  // upright conductance; how far the skin follows the outside
uniform sampler3D u_caught;
uniform sampler3D u_spans;
uniform int u_level;
uniform bool u_has_guess;  // of the light in other clouds
uniform float u_transport_albedo;

const float OPAQUE_DEPTH = 5.5;
const float CONNECTED_SHARE = 0.3;  // of the greatest density so far, below which a ray has left the cloud

struct Flights {
    float near;  // the chance of ending in connected cloud
    float near_slices;  // that chance times the mean distance
    float far;
    vec3 far_glow;
};

Flights follow(vec3 cell, int index, float densest, float chord_depth) {
    Walk walk = start_walk(u_level, cell, u_directions[index].xyz);
    Flights flights = Flights(0.0, 0.0, 0.0, vec3(0.0));
    float opaque_depth = OPAQUE_DEPTH + 0.5 * chord_depth;
    float connected = 1.0;
    float unguessed = u_has_guess ? 0.0 : 1.0;
    float depth = 0.0;
    float through = 1.0;
    float slices = 0.0;
    do {
        vec4 taken = take_step(walk);
        vec4 glow = fine_fetch(u_glow, taken.xyz);
        float density = max(glow.a, 1e-9);
        densest = max(densest, density);
        connected = max(min(connected, density / (CONNECTED_SHARE * densest)), unguessed);
        float added = density * taken.w;
        float stopped = through - through * exp(-added);
        float into_step = (12.0 + added) / (24.0 + added * (6.0 + added));  // a rational fit to the mean
        flights.near += connected * stopped;
        flights.near_slices += connected * stopped * (slices + into_step * taken.w);
        flights.far += (1.0 - connected) * stopped;
        flights.far_glow += (1.0 - connected) * stopped / density * glow.rgb;
        through *= exp(-added);
        depth += added;
        slices += taken.w;
    } while (goes_on(walk) && depth < opaque_depth && chord_depth > 0.0);

    // A ray that gave up in thick cloud must not count as escaped, or the cloud would leak.
    float escaped = through * ramp(opaque_depth, opaque_depth - 1.0, depth);
    flights.near += connected * (through - escaped);
    flights.near_slices += connected * (through - escaped) * slices * (1.0 + 1.0 / max(depth, 1.0));
    flights.far += escaped;
    flights.far_glow += escaped * from_outside(index);
    return flights;
}

// From the chance of a far flight at the cell's middle to its mean over the cell. In a thick cell the sampled depth
// is rough, so the margin takes any depth that is nearly the cell's own as that of its face.
float over_cell(float far, float chord_depth) {
    float depth = -log(max(far, 1e-30));
    float across = max(min(chord_depth, 2.0 * depth), 1e-3);
    float beyond = max(depth - 0.5 * across - 0.2 * max(chord_depth - 2.0, 0.0), 0.0);
    return exp(depth - beyond) * (1.0 - exp(-across)) / across;
}

float density_at(ivec3 cell) {
    int slices = int(lattice.cells.y);
    ivec3 inside = clamp(cell, ivec3(0), ivec3(lattice.cells.xxy) - 1);
    return cell.z == inside.z ? texelFetch(u_glow, inside + ivec3(0, 0, u_level * slices), 0).a : 0.0;
}

void main() {
    ivec2 span = ivec2(texelFetch(u_spans, ivec3(own_column().xy, u_level), 0).rg);
    ivec3 cell = ivec3(own_column().xy, min(span.x, span.y));
    vec3 cell_m = lattice_cell_m(lattice, u_level);
    vec3 cells_per_slice = cell_m.z / cell_m;
    int slices = int(lattice.cells.y);
    do {
        ivec3 texel = cell + ivec3(0, 0, u_level * slices);
        vec4 glow = cell.z < span.y ? texelFetch(u_glow, texel, 0) : vec4(0.0);
        vec3 high, low;
        for (int axis = 0; axis < 3; axis++) {
            ivec3 offset = ivec3(equal(ivec3(0, 1, 2), ivec3(axis)));
            high[axis] = density_at(cell + offset);
            low[axis] = density_at(cell - offset);
        }
        vec3 around = max(high, low);
        float densest = max(max(around.x, around.y), max(around.z, glow.a));
        vec3 slope = high - low;
        float steepest = max(max(abs(slope.x), abs(slope.y)), max(abs(slope.z), 1e-9));
        float at_face = saturate(2.0 * steepest / max(glow.a, 1e-9));

        vec4 balance = vec4(0.0);
        vec2 conductance = vec2(0.0);
        Flights opposite = Flights(0.0, 0.0, 0.0, vec3(0.0));
        int index = 0;
        do {
            vec3 direction = u_directions[index].xyz;
            vec3 rates = direction * cells_per_slice;
            float fastest = max(max(abs(rates.x), abs(rates.y)), abs(rates.z));
            float chord_depth = glow.a / mix(fastest, max(abs(dot(rates, slope)) / steepest, 0.2 * fastest), at_face);
            Flights flights = follow(vec3(cell) + 0.5, index, densest, chord_depth);
            balance += vec4(flights.far_glow, flights.far) * over_cell(flights.far, chord_depth);
            // What crosses the middle is carried by flights with one end on each side.
            float carried = flights.near_slices * opposite.near + flights.near * opposite.near_slices;
            conductance += float(index & 1) * carried * vec2(0.5 * dot(rates.xy, rates.xy), square(rates.z));
            opposite = flights;
        } while (++index < DIRECTIONS && glow.a > 0.0);

        balance *= glow.a / float(DIRECTIONS);
        balance.r += texelFetch(u_caught, texel, 0).r;
        // Light enters and leaves a thick cell by its skin, and has yet to diffuse to its middle.
        float thickness = glow.a * steepest / max(length(slope * cells_per_slice), 1e-9);
        float resistance = 0.5625 * square(thickness) / (2.0 + 1.5 * thickness);
        float exposed = ramp(0.1, 0.6, 4.0 * balance.a * thickness / max(glow.a, 1e-9));  // a bare face loses a quarter
        balance /= 1.0 + resistance;
        float skin_share = exposed * resistance / (1.0 + resistance);
        balance = vec4(balance.rgb, balance.a + glow.a * (1.0 / u_transport_albedo - 1.0));
        conductance *= glow.a > 0.0 ? 1.0 / float(DIRECTIONS) : 0.0;
        imageStore(u_state_out, cell, vec4(glow.rgb / max(glow.a, 1e-9), conductance.x));
        imageStore(u_balance_out, cell, balance);
        imageStore(u_upright_out, cell, vec4(conductance.y, skin_share, 0.0, 0.0));
    } while (++cell.z < span.y);
}
