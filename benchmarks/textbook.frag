// The yardstick: a cloud raymarcher as tutorials write it. Each of 50 view steps takes 6 more toward the sun, and
// every one computes nine octaves of value noise in place, hashed with sin(). Only its cost matters.
uniform vec2 u_size_px;
out vec4 colour;

float value_noise(vec3 position) {
    vec3 cell = floor(position);
    vec3 blend = smoothstep(0.0, 1.0, position - cell);
    vec4 near = dot(cell, vec3(1.0, 131.0, 977.0)) + vec4(0.0, 1.0, 131.0, 132.0);
    vec4 face = mix(fract(sin(near) * 24571.3), fract(sin(near + 977.0) * 24571.3), blend.z);
    vec2 edge = mix(face.xy, face.zw, blend.y);
    return mix(edge.x, edge.y, blend.x);
}

float fbm(vec3 position, int octaves) {
    float sum = 0.0;
    for (int octave = 0; octave < octaves; octave++) {
        sum += value_noise(position * exp2(float(octave))) * exp2(-1.0 - float(octave));
    }
    return sum;
}

float density(vec3 position) {
    float profile = max(1.0 - abs(position.z - 3.5) / 2.5, 0.0);
    float shape = smoothstep(0.11, 0.45, fbm(0.16 * position, 3)) * profile;
    return max(shape - 0.3 * fbm(0.4 * position, 5), 0.0) * (1.0 + 0.3 * value_noise(2.0 * position));
}

void main() {
    vec2 offset = (gl_FragCoord.xy - 0.5 * u_size_px) / u_size_px.y;
    vec3 direction = normalize(vec3(offset.x, 1.0, offset.y + 0.3));
    float start = 1.0 / max(direction.z, 0.02);
    float step_length = (min(6.0 * start, 80.0) - start) / 50.0;
    float light = 0.0;
    float transmittance = 1.0;
    for (int view = 0; view < 50 && transmittance > 0.01 && direction.z > 0.01; view++) {
        vec3 position = direction * (start + step_length * float(view));
        float toward_sun = 0.0;
        for (int sun = 1; sun <= 6; sun++) {
            toward_sun += density(position + 0.7 * float(sun) * vec3(0.66, 0.44, 0.6));
        }
        float stopped = transmittance * (1.0 - exp(-9.0 * density(position) * step_length));
        light += stopped * (0.25 + exp(-toward_sun));
        transmittance -= stopped;
    }
    colour = vec4(light + transmittance * vec3(0.3, 0.5, 0.9), 1.0);
}
