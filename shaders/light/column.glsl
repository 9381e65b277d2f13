// The columns of a lattice that a work group takes: a patch of GROUP_COLUMNS, 4 by 8 unless the shader says otherwise.
// llvmpipe fills its vectors along x alone, so the group is one row. Neighbours in it then do about the same work.
#ifndef GROUP_COLUMNS
#define GROUP_COLUMNS ivec2(4, 8)
#define GROUP_SIZE 32
#endif

layout(local_size_x = GROUP_SIZE) in;

// In z, the group's own.
ivec3 own_column() {
    int index = int(gl_LocalInvocationID.x);
    return ivec3(gl_WorkGroupID) * ivec3(GROUP_COLUMNS, 1) + ivec3(index % GROUP_COLUMNS.x, index / GROUP_COLUMNS.x, 0);
}
