// The exponential, the logarithm and the activations, to a few units in the last place. All of them keep a NaN.
#pragma once

#include "vectors.h"

namespace {

constexpr float INFINITE = __builtin_inff();
// ln 2 in two parts, the first short enough for its multiples to be exact.
constexpr float LN2_HIGH = 355.0f / 512;
constexpr float LN2_LOW = -2.12194440e-4f;
// As Loops.TINY: smaller magnitudes could decay into denormals, which stall the processor.
constexpr float TINY = 1e-30f;

INLINE Vec flushed(Vec v) { return abs(v) < TINY ? Vec{} : v; }

// exp(x) · 2^SHIFT = power · (1 + excess), where power is a power of two.
struct Exponential {
    Vec power, excess;
};

template <int SHIFT = 0>
INLINE Exponential exponential(Vec x) {
    // Adding this rounds to an integer n, and leaves the exponent field of 2^(n + SHIFT) in the low bits.
    constexpr float ROUNDER = 0x1.8p23f + 127 + SHIFT;
    Vec rounded = fma(x, splat(1.44269504f), splat(ROUNDER));
    Vec n = rounded - ROUNDER;
    Vec f = fma(n, splat(-LN2_LOW), fma(n, splat(-LN2_HIGH), x));  // |f| ≤ ln 2 / 2
    Vec series = fma(f, splat(1.0f / 720), splat(1.0f / 120));
    series = fma(series, f, splat(1.0f / 24));
    series = fma(series, f, splat(1.0f / 6));
    series = fma(series, f, splat(1.0f / 2));
    return {(Vec)((Bits)rounded << 23), fma(series, f * f, f)};
}

// Results below 2e-38 become 0.
INLINE Vec exp(Vec x) {
    Exponential half = exponential<-1>(atMost(atLeast(x, -87.3f), 89));
    return fma(half.power, half.excess, half.power) * 2;
}

// exp(x) - 1, accurate near zero, for functions that are flat in float32 beyond ±40.
INLINE Vec boundedExpm1(Vec x) {
    Exponential e = exponential(atMost(atLeast(x, -40), 40));
    return fma(e.power, e.excess, e.power - 1);
}

INLINE Vec sigmoid(Vec x) { return 1 / (boundedExpm1(-x) + 2); }

INLINE Vec tanh(Vec x) {
    Vec t = boundedExpm1(x + x);
    return t / (t + 2);
}

// With x = m · 2^n and m within √2 of 1, log x = n ln 2 + 2 atanh((m - 1) / (m + 1)).
INLINE Vec log(Vec x) {
    constexpr uint32_t ROOT_HALF = 0x3F3504F3;
    Ints denormal = x < 0x1p-126f;
    Bits bits = (Bits)(denormal ? x * 0x1p24f : x);
    Ints exponent = (Ints)(bits - ROOT_HALF) >> 23;
    Vec m = (Vec)(bits - ((Bits)exponent << 23));
    Vec n = __builtin_convertvector(exponent - (denormal & 24), Vec);
    Vec z = (m - 1) / (m + 1);
    Vec square = z * z;
    Vec series = fma(square, splat(2.0f / 9), splat(2.0f / 7));
    series = fma(series, square, splat(2.0f / 5));
    series = fma(series, square, splat(2.0f / 3));
    series = fma(series, square, splat(2));
    Vec y = fma(n, splat(LN2_HIGH), fma(series, z, n * LN2_LOW));
    y = x < INFINITE ? y : x;
    y = x < 0 ? splat(__builtin_nanf("")) : y;
    return x == 0 ? splat(-INFINITE) : y;
}

}  // namespace
