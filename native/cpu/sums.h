// The loops of NativeLoops.java that sum along a row or over rows. The order of each sum depends on its sizes alone.
#pragma once

#include "functions.h"

namespace {

// The sum of term(at) along n elements, in two chains. Lanes past the end must give zero.
template <typename Term>
INLINE float sumOf(int n, Term term) {
    Vec even{}, odd{};
    int i = 0;
    for (; i + 2 * LANES <= n; i += 2 * LANES) {
        even += term(Whole{i});
        odd += term(Whole{i + LANES});
    }
    for (; i < n; i += LANES) even += term(Rest{i, lesser(LANES, n - i)});
    return total(even + odd);
}

float dot(const float* a, int ao, const float* b, int bo, int n) {
    return sumOf(n, [=](auto at) { return at(a + ao) * at(b + bo); });
}

double sum(const float* x, int xo, int n) {
    using Doubles = double __attribute__((vector_size(8 * LANES)));
    Doubles sums{};
    sweep(n, [&](auto at) { sums += __builtin_convertvector(at(x + xo), Doubles); });
    double all = 0;
    for (int i = 0; i < LANES; i++) all += sums[i];
    return all;
}

// NaN if any element is.
float max(const float* x, int xo, int n) {
    Vec best = splat(-INFINITE);
    sweep(n, [&](auto at) {
        Vec v = at.orElse(at(x + xo), -INFINITE);
        best = (v > best) | (v != v) ? v : best;
    });
    float all = -INFINITE;
    for (int i = 0; i < LANES; i++) all = best[i] > all || best[i] != best[i] ? best[i] : all;
    return all;
}

double softmax(float* x, int xo, int n) {
    float* row = x + xo;
    float top = max(row, 0, n);
    sweep(n, [=](auto at) { at.put(row, exp(at(row) - top)); });
    double all = sum(row, 0, n);
    float share = 1 / all;
    sweep(n, [=](auto at) { at.put(row, flushed(at(row) * share)); });
    return top + __builtin_log(all);
}

// In these three, row i is the n elements from rows[first + i] · n on.

// Each vector of a is loaded once for a group of rows. The last group repeats its last row.
void dotRows(const float* a, int ao, const float* x, const int* rows, int first, int count, int n, float* y, int yo) {
    constexpr int GROUP = 6;
    for (int i = 0; i < count; i += GROUP) {
        Vec sums[GROUP] = {};
        const float* from[GROUP];
        UNROLL for (int r = 0; r < GROUP; r++) from[r] = x + rows[first + lesser(i + r, count - 1)] * n;
        sweep(n, [&](auto at) {
            Vec v = at(a + ao);
            UNROLL for (int r = 0; r < GROUP; r++) sums[r] = fma(v, at(from[r]), sums[r]);
        });
        UNROLL for (int r = 0; r < GROUP; r++) {
            if (i + r < count) y[yo + i + r] = total(sums[r]);
        }
    }
}

// Adds GROUP rows in one pass over y.
template <int GROUP>
INLINE void addGroup(const float* scales, const float* x, const int* rows, int n, float* y) {
    Vec factors[GROUP];
    const float* from[GROUP];
    UNROLL for (int r = 0; r < GROUP; r++) {
        factors[r] = splat(scales[r]);
        from[r] = x + rows[r] * n;
    }
    sweep(n, [&](auto at) {
        Vec v = at(y);
        UNROLL for (int r = 0; r < GROUP; r++) v = fma(factors[r], at(from[r]), v);
        at.put(y, v);
    });
}

void addRows(const float* scales, int so, const float* x, const int* rows, int first, int count, int n, float* y, int yo) {
    for (int j = 0; j < n; j += LINE) __builtin_prefetch(y + yo + j, 1);
    int i = 0;
    for (; i + 8 <= count; i += 8) addGroup<8>(scales + so + i, x, rows + first + i, n, y + yo);
    for (; i + 3 <= count; i += 3) addGroup<3>(scales + so + i, x, rows + first + i, n, y + yo);
    for (; i < count; i++) addGroup<1>(scales + so + i, x, rows + first + i, n, y + yo);
}

void addToRows(const float* scales, int so, const float* x, int xo, float* y, const int* rows, int first, int count, int n) {
    for (int i = 0; i < count; i++) {
        Vec factor = splat(scales[so + i]);
        float* to = y + rows[first + i] * n;
        sweep(n, [=](auto at) { at.put(to, fma(factor, at(x + xo), at(to))); });
    }
}

}  // namespace
