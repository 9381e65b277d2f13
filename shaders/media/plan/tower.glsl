// Where the library's storms have their tallest tower. The wind blows toward higher x.
const vec2 STORM_TOWER_ON_TILE = vec2(0.41, 0.49);
