// What a plate puts behind the clouds, in place of the sky and the ground.

uniform sampler2D u_backdrop;  // linear
uniform vec2 u_backdrop_per_px;
uniform float u_backdrop_gain;

vec3 backdrop(vec2 px) { return u_backdrop_gain * textureLod(u_backdrop, px * u_backdrop_per_px, 0.0).rgb; }
