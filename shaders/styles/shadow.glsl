// The fraction of the key light that stylised layers and objects let reach a map position.
float painted_shadow(vec3 position_m) { return 1.0; }
