// The longest stretches of a ray in which the scouts found no cloud, nearest first.
#include "common/planet.glsl"

const int CLEARINGS = 2 * CLEARING_TEXTURES;

struct Clearings {
    vec2 spans_m[CLEARINGS];
};

Clearings no_clearings() {
    Clearings clearings;
    for (int i = 0; i < CLEARINGS; i++) clearings.spans_m[i] = vec2(0.0);
    return clearings;
}

Clearings read_clearings(sampler2D textures[CLEARING_TEXTURES], ivec2 texel) {
    Clearings clearings;
    for (int i = 0; i < CLEARING_TEXTURES; i++) {
        vec4 pair_m = texelFetch(textures[i], texel, 0);
        clearings.spans_m[2 * i] = pair_m.xy;
        clearings.spans_m[2 * i + 1] = pair_m.zw;
    }
    return clearings;
}

vec4 clearing_pair_m(Clearings clearings, int pair) { return vec4(clearings.spans_m[2 * pair], clearings.spans_m[2 * pair + 1]); }

// About the steps that it saves. The first and the last are always kept.
float clearing_worth(vec2 span_m) { return span_m.x <= 0.0 || span_m.y >= NO_HIT_M ? span_m.y : (span_m.y - span_m.x) / span_m.y; }

// Adds one beyond the others, in place of the one that is worth least. It may be empty.
void add_clearing(inout Clearings clearings, vec2 span_m) {
    float worths[CLEARINGS], least = span_m.y > span_m.x ? clearing_worth(span_m) : -1.0;
    for (int i = 0; i < CLEARINGS; i++) least = min(least, worths[i] = clearing_worth(clearings.spans_m[i]));
    bool moves = false;
    for (int i = 0; i < CLEARINGS; i++) {
        moves = moves || worths[i] == least;
        clearings.spans_m[i] = moves ? (i + 1 < CLEARINGS ? clearings.spans_m[min(i + 1, CLEARINGS - 1)] : span_m) : clearings.spans_m[i];
    }
}

// The first that ends beyond a distance.
vec2 next_clearing_m(Clearings clearings, float at_m) {
    vec2 next_m = vec2(NO_HIT_M);
    for (int i = CLEARINGS - 1; i >= 0; i--) next_m = clearings.spans_m[i].y > at_m ? clearings.spans_m[i] : next_m;
    return next_m;
}

float past_clearing_m(Clearings clearings, float at_m) {
    float past_m = at_m;
    for (int i = 0; i < CLEARINGS; i++) past_m = at_m >= clearings.spans_m[i].x ? clearings.spans_m[i].y : past_m;
    return max(past_m, at_m);
}
