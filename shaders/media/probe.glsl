// What shading asks of a medium at one place. It cannot tell the finest detail, so that may be left out.
struct Probe {
    float extinction_per_m;
    float mean_per_m;  // as medium_mean_extinction gives it
    float depth_m;  // about how far inside the cloud, or if negative outside
    float lie_m;  // the same, with the relief that scattered light evens out left away: its slope is the surface's normal
    float lobes_m;  // the height of its hard lobes, or 0 if it has none
    float core_per_m;  // the extinction within them
};
