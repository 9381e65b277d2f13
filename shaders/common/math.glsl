const float PI = 3.14159265359;

float saturate(float x) { return clamp(x, 0.0, 1.0); }

float square(float x) { return x * x; }

// 0 at `from`, 1 at `to`, linear between; `from` may be the larger.
float ramp(float from, float to, float x) { return saturate((x - from) / (to - from)); }

// As smoothstep, but defined when `from` is the larger too.
float ease(float from, float to, float x) {
    float t = ramp(from, to, x);
    return t * t * (3.0 - 2.0 * t);
}

// max(a, b), rounded off where they are within `width` of each other.
float smooth_max(float a, float b, float width) {
    return max(a, b) + square(max(width - abs(a - b), 0.0)) / (4.0 * width);
}

float luminance(vec3 rec709) { return dot(rec709, vec3(0.2126, 0.7152, 0.0722)); }

// llvmpipe reloads a uniform at each use in a loop, and 16 such floats cost as much as a 3D fetch. A global set to
// HOIST(uniform) is loaded once.
#define HOIST(value) max(value, -1e30)
