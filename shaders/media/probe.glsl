// What shading asks of a medium at one place. Detail that is too fine to shade its neighbours is left out: a probe would
// draw a shifted copy of it on the cloud.
struct Probe {
    float extinction_per_m;
    float mean_per_m;  // as medium_mean_extinction gives it
    float depth_m;  // about how far inside the cloud, or if negative outside
    float smooth_depth_m;  // the same without any eddies
    float lobes_m;  // the height of its hard lobes, or 0 if it has none
    float core_per_m;  // the extinction within them
};
