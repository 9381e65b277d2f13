// The march, giving the number of filtered fetches that each pixel made in place of its light.
float fetches = 0.0;
#define textureLod(sampler, place, level) (fetches += 1.0, textureLod(sampler, place, level))
#define main march_main
#include "march/march.frag"
#undef main

void main() {
    march_main();
    layer_light = vec4(fetches);
}
