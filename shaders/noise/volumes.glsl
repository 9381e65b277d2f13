// The library's noise, shared by all layers; see passes/noise.py.
uniform sampler3D u_noise;
uniform sampler3D u_coarse_noise;  // the same, blurred
uniform sampler3D u_grain_noise;

const float NOISE_DEVIATION = 1.0 / 8.0;  // of each channel, about a mean of 0.5
