// The baked noise, shared by all layers; see passes/noise.py.
uniform sampler3D u_noise;
uniform sampler3D u_grain_noise;
