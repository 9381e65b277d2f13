// One medium's part in a flight. flight.glsl holds a renamed copy of this file for each.
#include "media/medium.glsl"

// The share of the extinction that scatters into the forward peak; and that goes straight on, if the rest goes bluntly.
uniform vec2 u_medium_peaks;

vec2 medium_span_altitudes_m = HOIST(u_medium_altitudes_m);
vec4 medium_span_box_m = HOIST(u_medium_box_m);
vec3 medium_shutter_shift_m = HOIST(vec3(u_medium_velocity_m_per_s * u_shutter_offset_s, 0.0));
float medium_majorant_per_m = HOIST(u_medium_max_extinction_per_m);
vec2 medium_peaks = HOIST(u_medium_peaks);

// `entry_m` is how far the ray has to go to reach the medium's box.
Bound medium_bound(Ray ray, float entry_m, vec2 room);

// What medium_bound wants to know of its next origin.
vec2 medium_room(vec3 position_m);

#include MEDIUM_BOUND_SHADER

void medium_propose(inout Proposal nearest, Flight flight, vec2 room, float random) {
    Ray ray = Ray(flight.ray.origin_m - medium_shutter_shift_m, flight.ray.direction);
    vec2 below_top_m = span_below(ray, medium_span_altitudes_m.y);
    vec2 below_base_m = span_below(ray, medium_span_altitudes_m.x);
    vec2 in_box_m = span_within(ray, medium_span_box_m.xy, medium_span_box_m.zw);
    vec2 span_m = vec2(max(below_top_m.x, in_box_m.x), min(below_top_m.y, in_box_m.y));
    float entry_m = beyond_gap_m(max(span_m.x, 0.0), below_base_m);

    // As in the march's shadows, a layer shades a ray on its first pass alone, and not from far away.
    float first_entry_m = beyond_gap_m(max(span_m.x, flight.shading_m.x), below_base_m);
    span_m.y = first_entry_m < below_base_m.x ? min(span_m.y, below_base_m.x) : span_m.y;
    span_m.y = flight.shading_m.x <= 0.0 && first_entry_m > flight.shading_m.y ? 0.0 : span_m.y;

    Bound bound = medium_bound(ray, entry_m, room);
    float rate_per_m = bound.majorant_per_m * flight.pace * (1.0 - dot(flight.scaled, medium_peaks));
    float distance_m = bound.from_m - log(1.0 - random) / max(rate_per_m, 1e-20);
    bool collides = distance_m < bound.to_m && rate_per_m > 0.0;
    distance_m = collides ? distance_m : bound.to_m;

    // A ray that dips below the base comes back up beyond the horizon.
    bool dips = entry_m < below_base_m.x && distance_m > below_base_m.x;
    distance_m = dips ? below_base_m.y : distance_m;
    if (distance_m < min(span_m.y, nearest.distance_m)) {
        nearest = Proposal(distance_m, collides && !dips ? rate_per_m : 0.0, MEDIUM_INDEX);
    }
}

vec2 medium_examine(inout Collision collision, Proposal proposal, vec3 position_m, float footprint_m) {
    position_m -= medium_shutter_shift_m;
    float extinction_per_m = medium_extinction(position_m, footprint_m);
    vec2 room = medium_room(position_m);
    if (proposal.medium == MEDIUM_INDEX && proposal.rate_per_m > 0.0) {
        collision = Collision(extinction_per_m / proposal.rate_per_m, medium_peaks);
    }
    return room;
}
