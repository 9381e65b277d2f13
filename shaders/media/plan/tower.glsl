// Where the library's storms have their tallest tower. The wind blows toward higher x.
const vec2 STORM_TOWER_ON_TILE = vec2(0.37, 0.5);
// The plan holds the place on the tile plus this, with x negated for the second storm, and y for a mirrored one.
const float STORM_MARGIN = 0.5;
