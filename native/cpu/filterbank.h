// The mean amplitude of many bands, with a channel in each lane, for NativeFilterbank.java.
#pragma once

#include "vectors.h"

namespace {

constexpr int BANDS = 4;                     // in a group, as BandTaps.GROUP
constexpr int OUTPUTS = LANES == 8 ? 3 : 4;  // filtered at once, as the registers allow

// The real parts of a group's bands around some rows, or with ODD the imaginary ones. taps is [count, BANDS, 2].
template <bool ODD>
INLINE void filter(const float* taps, int count, const float* const (&centres)[OUTPUTS], Vec (&parts)[OUTPUTS][BANDS]) {
    Vec sums[OUTPUTS][BANDS] = {};
    for (long k = count - 1; k >= 0; k--) {
        Vec folded[OUTPUTS];
        UNROLL for (int t = 0; t < OUTPUTS; t++) {
            Vec after = load(centres[t] + k * LANES), before = load(centres[t] - k * LANES);
            folded[t] = ODD ? after - before : after + before;
        }
        UNROLL for (int band = 0; band < BANDS; band++) {
            Vec tap = splat(taps[(k * BANDS + band) * 2 + ODD]);
            UNROLL for (int t = 0; t < OUTPUTS; t++) sums[t][band] = fma(tap, folded[t], sums[t][band]);
        }
    }
    UNROLL for (int t = 0; t < OUTPUTS; t++) {
        UNROLL for (int band = 0; band < BANDS; band++) parts[t][band] = sums[t][band];
    }
}

int vectorLanes() { return LANES; }

// `outputs` rows of y from (outputs - 1) · stride + 2 · radius + 1 rows of x, in `used` channels, at most LANES. Both
// have rows of `channels`. The groups' taps lie end to end. `room` holds a vector for each row of x, and a cache line.
void meanAmplitudes(const float* taps, const int* tapCounts, int groups, int radius, int stride, int channels, int used,
                    const float* x, int xo, float* room, float* y, int yo, int outputs) {
    float* strip = room + -(uintptr_t)room / sizeof(float) % LINE;
    int rows = (outputs - 1) * stride + 2 * radius + 1, rowsEach = ceilDiv(rows, outputs);
    for (int i = 0; i < rows; i++) store(strip + i * LANES, loadFirst(x + xo + i * channels, used));
    for (int first = 0; first < outputs; first += OUTPUTS) {
        // The next channels lie a row apart, which the hardware does not foresee.
        for (int i = first * rowsEach; i < lesser(rows, (first + OUTPUTS) * rowsEach); i++) {
            __builtin_prefetch(x + xo + i * channels + 2 * LINE - 1, 0, 2);
        }
        for (int t = 0; t < OUTPUTS; t++) __builtin_prefetch(y + yo + (first + t) * channels + LANES - 1, 1);
        const float* centres[OUTPUTS];
        for (int t = 0; t < OUTPUTS; t++) centres[t] = strip + (radius + lesser(first + t, outputs - 1) * stride) * LANES;
        Vec means[OUTPUTS] = {};
        const float* groupTaps = taps;
        for (int group = 0; group < groups; groupTaps += tapCounts[group++] * BANDS * 2) {
            Vec real[OUTPUTS][BANDS], imaginary[OUTPUTS][BANDS];
            filter<false>(groupTaps, tapCounts[group], centres, real);
            filter<true>(groupTaps, tapCounts[group], centres, imaginary);
            UNROLL for (int t = 0; t < OUTPUTS; t++) {
                UNROLL for (int band = 0; band < BANDS; band++) {
                    means[t] += sqrt(fma(real[t][band], real[t][band], imaginary[t][band] * imaginary[t][band]));
                }
            }
        }
        for (int t = 0; t < lesser(OUTPUTS, outputs - first); t++) storeFirst(y + yo + (first + t) * channels, means[t], used);
    }
}

}  // namespace
