// The fraction of the key light that the terrain lets reach a map position.
float terrain_shadow(vec3 position_m) { return 1.0; }
