// What the camera's flights hand to the walks. passes/path/tracer.py lays these buffers out.
#include "view/camera.glsl"

const int GROUND = -1;  // in place of a medium's index

struct Start {
    int pixel;
    float distance_m;
    float weight;
    int kind;  // GROUND, or a row of the phase table
};

layout(std430) buffer Starts { Start starts[]; };

layout(std430) buffer Counts {
    uint unfinished_count;  // invocations that need another dispatch
    uint start_count;
    uint taken_count;
};

layout(rgba32f) uniform image2D u_light;  // as layer_light in view/layer.glsl
layout(rgba32f) uniform image2D u_surface;
uniform int u_width_px;
uniform uint u_sample_index;
uniform uint u_path_seed;
uniform bool u_resumes;  // whether an earlier dispatch left work

ivec2 texel_of(int pixel) { return ivec2(pixel % u_width_px, pixel / u_width_px); }

// The same however the picture is cut into tiles.
uint first_stream(ivec2 texel, uint stage) {
    return hash(ivec2(u_tile_origin_px / u_texel_px) + texel, hash(hash(u_path_seed) + 2u * u_sample_index + stage));
}
