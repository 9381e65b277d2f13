// Where heaps meet stable air they spread out into thin, limp shelves: velum, and stratocumulus cumulogenitus.
#include "media/heaped.glsl"

#if MEDIUM_SPREADS
uniform float u_medium_spreading;  // added to every shelf's moisture
float medium_spreading = HOIST(u_medium_spreading);

const float MEDIUM_SHELF_RELIEF = 0.9;  // of the small clouds', whose eddies it shares
const float MEDIUM_CALM_SMOOTHING = 0.55;
const float MEDIUM_FRINGE_DENSITY = 0.2;  // of that where it is thick

struct medium_Shelf {
    float above_m;  // the position's height over its level
    float moisture;  // of deviation about 1; the shelf ends near 0
    float most_cells;  // half its greatest thickness
    float density;
    float calm;  // from 0, where it breaks into cloudlets, to 1, where it is smooth
};

medium_Form medium_with_shelf(medium_Form form, medium_Shelf shelf) {
    float moisture = shelf.moisture + medium_spreading;
    float half_m = medium_first.scale.x * moisture / (1.0 + max(moisture, 0.0) / shelf.most_cells);
    float depth_m = half_m - abs(shelf.above_m);
    float relief_m = medium_heaps.x / MEDIUM_ZOOM;
    float share = ease(-1.0, 1.0, (depth_m - form.depth_m) / relief_m);
    // Its fringe is always torn and thin, or it would look cut out.
    float fullness = half_m / relief_m;
    relief_m *= MEDIUM_SHELF_RELIEF * (1.0 - MEDIUM_CALM_SMOOTHING * shelf.calm * saturate(fullness));

    form.depth_m = max(form.depth_m, depth_m);
    form.relief_m = mix(form.relief_m, relief_m, share);
    form.density = mix(form.density, shelf.density * mix(MEDIUM_FRINGE_DENSITY, 1.0, ease(-0.5, 2.2, fullness)), share);
    form.zoom = share > 0.5 ? MEDIUM_ZOOM : form.zoom;
    form.vigour *= 1.0 - share;
    form.velocity_m_per_s *= 1.0 - share;
    form.ice *= 1.0 - share;
    form.skin_m *= 1.0 - share;
    return form;
}
#endif
