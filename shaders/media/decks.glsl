// Cloud that is lifted as a whole, and has no cells: an even body on a gently heaving underside, with scud below it.
#include "media/plan/read.glsl"
#include "media/tiles/read.glsl"
#include "media/detail.glsl"
#include "media/pouches.glsl"
#include "media/waves.glsl"

uniform vec4 u_medium_deck;  // the body's density; how far the underside heaves; the depth of the scud's tier; streaks

vec4 medium_deck = HOIST(u_medium_deck);
float medium_scud_excess = medium_regions.y;

struct medium_Form {
    float fullness;  // of the body, from 0 to 1
    float depth_m;  // within the body
    float scud;  // its saturation excess
    vec3 velocity_m_per_s;
    float phase;  // of the eddies' turn
};

medium_Form medium_form(vec3 position_m) {
    vec3 upright_m = medium_upright_m(position_m);
    vec4 plan = medium_plan(upright_m.xy);
    vec2 slow = medium_slow(plan);
    float height_m = upright_m.z - plan.w;
    float tier_m = medium_deck.z;
    bool is_under = height_m < tier_m;
    medium_Tile tile = medium_Tile(
        is_under ? medium_second.frame : medium_first.frame, is_under ? medium_second.place : medium_first.place,
        is_under ? medium_second.scale : medium_first.scale);
    vec4 cells = medium_read_tile(tile, medium_on_tile(tile, upright_m.xy + plan.xy), is_under ? height_m / (tier_m + 1.0) : 0.58);

    float swell = cells.x + medium_wave(upright_m.xy, plan, 0.0);
    float fullness = 1.0 - exp(-square(max(0.36 * (plan.z + 0.5 * swell) + 0.45, 0.0)));
    float body_m = medium_thickness_m - tier_m;
    float underside_m = tier_m + medium_deck.y * (1.0 - swell * inversesqrt(2.0 + swell * swell)) + 0.2 * body_m * square(1.0 - fullness);
    underside_m += medium_pouches.w * (1.0 - medium_pouch(upright_m.xy + plan.xy));
    float depth_m = min(height_m - underside_m, tier_m + body_m * (0.6 + 0.4 * fullness) - height_m);

    float scud = cells.x + medium_scud_excess + min(plan.z, 0.5) + 0.6 * sin(4.0 * slow.x + 3.0 * slow.y);
    scud = min(scud, 20.0 * min(height_m, tier_m - height_m) / (tier_m + 1.0) - 2.5);
    return medium_Form(fullness, is_under ? height_m - tier_m : depth_m, is_under ? scud : -9.0, vec3(cells.yz, 0.0), 0.5 * slow.x);
}

float medium_extinction_of(medium_Form form, float streaks, float rags) {
    float edge_m = 0.7 * medium_deck.y / (1.0 + 6.0 * medium_pouches.w / medium_deck.y);
    float body = form.fullness * saturate((form.depth_m + edge_m * min(0.3 * streaks, 0.5)) / edge_m) * saturate(form.depth_m / (0.2 * edge_m) + 2.5);
    body *= medium_deck.x * (1.0 + medium_deck.w * clamp(streaks, -2.0, 2.0));
    return medium_extinction_per_m * saturate(body + saturate(form.scud + rags));
}

float medium_clearance_m(vec3 position_m) { return 0.0; }

float medium_mean_extinction(vec3 position_m, float cell_m) { return medium_extinction_of(medium_form(position_m), 0.0, 0.1); }

vec2 medium_sample(vec3 position_m, float footprint_m) {
    medium_Form form = medium_form(position_m);
    vec3 place = medium_noise_place(position_m, 1.0);
    place += MEDIUM_WRINKLE * medium_grain(MEDIUM_TO_GRAIN * place, footprint_m).gba;
    vec4 eddies = medium_eddies_in(u_noise, place, form.velocity_m_per_s, form.phase, 1.0);
    float rags = min(0.45 * eddies.g + 0.6 * medium_threads(eddies.b) - 0.2, 2.0);
    return vec2(medium_extinction_of(form, medium_eddies.z * (0.6 * eddies.g + 0.6 * eddies.b), rags), 0.0);
}
