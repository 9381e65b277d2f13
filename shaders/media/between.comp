// Blends two snapshots of a grid, each read where the air of this cell was, or will be, at its time.

layout(local_size_x = 8, local_size_y = 8) in;
layout(r32f) uniform writeonly image3D u_blended;

uniform sampler3D u_before;  // as fractions of u_peaks
uniform sampler3D u_after;
uniform sampler3D u_velocities_before;  // in edges of the box a second
uniform sampler3D u_velocities_after;
uniform vec2 u_peaks;
uniform float u_share;  // of the way from one to the other
uniform float u_interval_s;

// By Heun's method: the mean of the velocity here and of that at a first guess of the end.
float density_after(float seconds, vec3 place, vec3 velocity, sampler3D velocities, sampler3D densities) {
    vec3 at_end = textureLod(velocities, place + seconds * velocity, 0.0).xyz;
    return textureLod(densities, place + 0.5 * seconds * (velocity + at_end), 0.0).r;
}

void main() {
    ivec3 cell = ivec3(gl_GlobalInvocationID);
    vec3 place = (vec3(cell) + 0.5) / vec3(imageSize(u_blended));
    vec3 velocity = mix(
        textureLod(u_velocities_before, place, 0.0).xyz, textureLod(u_velocities_after, place, 0.0).xyz, u_share);
    float before = density_after(-u_share * u_interval_s, place, velocity, u_velocities_before, u_before);
    float after = density_after((1.0 - u_share) * u_interval_s, place, velocity, u_velocities_after, u_after);
    imageStore(u_blended, cell, vec4(mix(before * u_peaks.x, after * u_peaks.y, u_share)));
}
