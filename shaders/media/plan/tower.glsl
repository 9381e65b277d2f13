// Where the library's storms have their tallest tower. The wind blows toward higher x.
const vec2 STORM_TOWER_ON_TILE = vec2(0.41, 0.49);
// The plan adds this to the place's y for the second storm, and twice this for a mirrored one.
const float STORM_CODE_STEP = 8.0;
