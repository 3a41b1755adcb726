// CTC's forward-backward algorithm on one sequence, for NativeCtc.java, with a state in each lane.
#pragma once

#include "functions.h"

namespace {

// Probabilities as fraction · 2^exponent. Like logarithms they never underflow, but adding them needs no exponential.
struct Wide {
    Vec fraction, exponent;
};

constexpr float NEVER = -0x1p126f;  // the exponent of zero

// For whole powers up to 127. Those too small to matter beside 1 give zero.
INLINE Vec twoTo(Vec power) {
    return power < -60 ? Vec{} : (Vec)((Bits)(atMost(power, 127) + (0x1.8p23f + 127)) << 23);
}

// With the fraction in [1, 2), or zero.
INLINE Wide normalised(Vec fraction, Vec exponent) {
    Vec excess = __builtin_convertvector((Ints)((Bits)fraction >> 23 & 0xFF) - 127, Vec);
    return {fraction * twoTo(-excess), fraction == 0 ? splat(NEVER) : atLeast(exponent + excess, NEVER)};
}

INLINE Wide fromLog(Vec logarithm) {
    constexpr float ROUNDER = 0x1.8p23f;
    Vec exponent = fma(atLeast(logarithm, NEVER / 2), splat(1.44269504f), splat(ROUNDER)) - ROUNDER;
    Vec rest = fma(exponent, splat(-LN2_LOW), fma(exponent, splat(-LN2_HIGH), logarithm));
    return {logarithm == -INFINITE ? Vec{} : exp(atMost(atLeast(rest, -1), 1)), exponent};
}

INLINE Wide operator*(Wide a, Wide b) { return normalised(a.fraction * b.fraction, a.exponent + b.exponent); }

// a + b, and c where `withC` is not zero.
INLINE Wide sumOfPaths(Wide a, Wide b, Wide c, Vec withC) {
    c = {c.fraction * withC, withC == 0 ? splat(NEVER) : c.exponent};
    Vec top = a.exponent > b.exponent ? a.exponent : b.exponent;
    top = top > c.exponent ? top : c.exponent;
    Vec sum = fma(a.fraction, twoTo(a.exponent - top), b.fraction * twoTo(b.exponent - top));
    return {fma(c.fraction, twoTo(c.exponent - top), sum), top};
}

// A value for each state, with two zeros before them and two after.
struct States {
    float *fractions, *exponents;

    INLINE States(float* room, int count) : fractions(room + 2), exponents(room + count + 6) {}

    static constexpr int size(int count) { return 2 * (count + 4); }

    INLINE void clear(int from, int to) const {
        for (int s = from; s < to; s++) fractions[s] = 0, exponents[s] = NEVER;
    }

    INLINE void setOne(int s) const { fractions[s] = 1, exponents[s] = 0; }

    template <typename Place>
    INLINE Wide read(Place at, int shift = 0) const {
        return {at(fractions + shift), at(exponents + shift)};
    }

    template <typename Place>
    INLINE void write(Place at, Wide w) const {
        at.put(fractions, w.fraction);
        at.put(exponents, w.exponent);
    }
};

// Returns the logarithm of the probability of all alignments of `states` with `frames` rows of scores, which start at
// `first` and are `classes` wide, and writes those rows of `occupancy`. `room` holds (frames + 4) · States::size.
double align(const int* states, int count, const float* scores, int first, int frames, int classes, float* occupancy, float* room) {
    int size = States::size(count);
    float* skips = room;  // 1 where a state may follow the one two before it
    float* row = room + count + 2;
    for (int s = 0; s < count + 2; s++) skips[s] = s >= 2 && s < count && states[s] != states[s - 2];
    auto gatherScores = [=](int t) {
        for (int s = 0; s < count; s++) row[s] = scores[first + t * classes + states[s]];
    };
    auto alphaAfter = [=](int framesRead) { return States(room + (3 + framesRead) * size, count); };

    alphaAfter(0).clear(-2, count);
    alphaAfter(0).setOne(0);
    for (int t = 0; t < frames; t++) {
        States before = alphaAfter(t), now = alphaAfter(t + 1);
        now.clear(-2, 0);
        gatherScores(t);
        sweep(count, [=](auto at) {
            now.write(at, sumOfPaths(before.read(at), before.read(at, -1), before.read(at, -2), at(skips)) * fromLog(at(row)));
        });
    }
    States last = alphaAfter(frames);
    Wide ends = sumOfPaths(last.read(Rest{count - 1, 1}), last.read(Rest{count - 2, 1}), Wide{}, Vec{});
    float fraction = ends.fraction[0], exponent = ends.exponent[0];

    States beta(room + size, count), withFrame(room + 2 * size, count);  // of what follows frame t, and with t itself
    beta.clear(0, count);
    withFrame.clear(count, count + 2);
    beta.setOne(count - 1);
    beta.setOne(greater(0, count - 2));
    memset(occupancy + first, 0, sizeof(float) * frames * classes);
    for (int t = frames - 1; t >= 0; t--) {
        gatherScores(t);
        sweep(count, [=](auto at) {
            Wide a = alphaAfter(t + 1).read(at), b = beta.read(at);
            withFrame.write(at, b * fromLog(at(row)));
            at.put(row, a.fraction * b.fraction / fraction * twoTo(a.exponent + b.exponent - exponent));
        });
        for (int s = 0; s < count; s++) occupancy[first + t * classes + states[s]] += row[s];
        sweep(count, [=](auto at) {
            beta.write(at, sumOfPaths(withFrame.read(at), withFrame.read(at, 1), withFrame.read(at, 2), at(skips + 2)));
        });
    }
    return __builtin_log(fraction) + exponent * 0.6931471805599453;
}

}  // namespace
