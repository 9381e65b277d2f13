// The distance from each plane of a dome to the nearest object or land, in clearances.
#include "ground/terrain.glsl"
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
    clearances = 4.0;
#if OBJECT_COUNT > 0
    clearances = min(clearances, objects_distance_m(vec3(position_m, altitude_m)) / u_clearance_m);
#endif
#if PARTS_ROUND_LAND && HAS_TERRAIN
    Site site = site_at(position_m + u_land_camera_m);
    float distance_m = (altitude_m - smooth_altitude_m(site)) * inversesqrt(1.0 + square(site.steepness));
    clearances = min(clearances, distance_m / u_clearance_m);
#endif
}
