// The distance from each plane of a dome to the nearest object, in clearances.
#include "styles/flat/parting.glsl"
#include "styles/objects/shapes.glsl"

uniform Parting u_parting;
uniform vec2 u_planes_m;  // the lowest plane's altitude, and the gap to the next
uniform float u_sag_per_m;
uniform float u_clearance_m;
out float clearances;

void main() {
    vec2 place = gl_FragCoord.xy / float(PARTING_PX);
    vec2 position_m = u_parting.corner_m + fract(place) / u_parting.per_m;
    float altitude_m = u_planes_m.x + floor(place.y) * u_planes_m.y - u_sag_per_m * dot(position_m, position_m);
    clearances = min(objects_distance_m(vec3(position_m, altitude_m)) / u_clearance_m, 4.0);
}
