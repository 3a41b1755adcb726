// GELU and softsign, for CpuActivation.java. Activation.java has their definitions and the source of the constants.
#pragma once

#include "functions.h"

namespace {

// As the ordinals of Activation.java.
enum Activation { GELU, SOFTSIGN };

// Of the normal distribution at x: its density, and the chance of a number below x.
struct Normal {
    Vec density, below;
};

INLINE Normal normal(Vec x) {
    Vec size = atMost(abs(x), 10);  // further out the tail is nothing, and would become denormal
    Vec t = 1 / fma(size, splat(0.2316419f), splat(1));
    Vec series = fma(t, splat(1.330274429f), splat(-1.821255978f));
    series = fma(series, t, splat(1.781477937f));
    series = fma(series, t, splat(-0.356563782f));
    series = fma(series, t, splat(0.319381530f));
    Exponential e = exponential(size * size * -0.5f);
    Vec density = fma(e.power, e.excess, e.power) * 0.39894228f;
    Vec tail = density * series * t;
    return {density, x > 0 ? 1 - tail : tail};
}

void activate(int function, const float* x, float* y, int from, int to) {
    auto apply = [=](auto f) { sweep(to - from, [=](auto at) { at.put(y + from, f(at(x + from))); }); };
    switch (function) {
        case GELU: return apply([](Vec v) { return v * normal(v).below; });
        case SOFTSIGN: return apply([](Vec v) { return v / (abs(v) + 1); });
    }
}

INLINE Vec geluSlope(Vec x) {
    Normal at = normal(x);
    return fma(x, at.density, at.below);
}

void activateBackward(int function, const float* x, const float* dy, float* dx, int from, int to) {
    auto apply = [=](auto slope) {
        sweep(to - from, [=](auto at) { at.put(dx + from, flushed(at(dy + from) * slope(at(x + from)))); });
    };
    switch (function) {
        case GELU: return apply([](Vec v) { return geluSlope(v); });
        case SOFTSIGN: return apply([](Vec v) { return 1 / ((abs(v) + 1) * (abs(v) + 1)); });
    }
}

}  // namespace
