// A stream of random numbers that belongs to one path, so that no result depends on which invocation traced it.
#include "common/hash.glsl"

// In [0, 1).
float next_random(inout uint stream) {
    stream += 0x9e3779b9u;
    return unit_float(hash(stream));
}
