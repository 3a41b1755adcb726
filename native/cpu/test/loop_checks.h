// The loops over elements and rows against their definitions in float64.
#pragma once

#include "../elements.h"
#include "../noise.h"
#include "../sums.h"
#include "checks.h"

namespace {

double sigmoidOf(double x) { return 1 / (1 + std::exp(-x)); }

void checkFunctions(Floats x) {
    int n = x.size();
    Floats y(n), other = noise(n);
    for (int op = EXP; op <= ABS; op++) {
        map(op, x.data(), 0, y.data(), 0, n);
        for (int i = 0; i < n; i++) {
            double v = x[i];
            double exact[] = {std::exp(v), std::log(v), std::sqrt(v), std::tanh(v), sigmoidOf(v), v <= 0 ? 0 : v, std::fabs(v)};
            expect("map", y[i], (float)exact[op], 4e-7);
        }
    }
    for (int op = ADD; op <= GATE; op++) {
        zip(op, x.data(), 0, other.data(), 0, y.data(), 0, n);
        for (int i = 0; i < n; i++) {
            float a = x[i], b = other[i];
            float exact[] = {a + b, a - b, a * b, a / b, b > 0 ? a : 0};
            expect("zip", y[i], exact[op], 0);
        }
    }
}

void checkArithmetic(int n) {
    Floats a = noise(n), b = noise(n), y(n);
    affine(a.data(), 0, 2, 1, y.data(), 0, n);
    addScaled(3, b.data(), 0, y.data(), 0, n);
    addProduct(a.data(), 0, b.data(), 0, y.data(), 0, n);
    blend(a.data(), 0.25, y.data(), 0, n);
    for (int i = 0; i < n; i++) expect("arithmetic", y[i], 0.75 * (2 * a[i] + 1 + 3 * b[i] + a[i] * b[i]) + 0.25 * a[i]);

    Floats small = noise(n, 2 * TINY), kept = small;
    flush(kept.data(), 0, n);
    for (int i = 0; i < n; i++) expect("flush", kept[i], std::fabs(small[i]) < TINY ? 0 : small[i], 0);

    Floats first = b, second(n, 0.5), weights = y;
    adam(0.1, 0.01, 0.3, 2, 1e-3, 0.9, a.data(), first.data(), second.data(), weights.data(), 0, n);
    for (int i = 0; i < n; i++) {
        double m = 0.9 * b[i] + 0.1 * a[i], v = 0.99 * 0.5 + 0.01 * a[i] * a[i];
        expect("first moment", first[i], m);
        expect("second moment", second[i], v);
        expect("adam", weights[i], 0.9 * y[i] - 0.3 * m / (2 * std::sqrt(v) + 1e-3));
    }
}

void checkSums(int n) {
    Floats a = noise(n), b = noise(n);
    for (float& value : a) value -= 2;  // so that a zero from past the end would be the largest
    double products = 0, plain = 0, top = -INFINITY, exponentials = 0;
    for (int i = 0; i < n; i++) products += a[i] * b[i], plain += a[i], top = std::fmax(top, a[i]), exponentials += std::exp(a[i]);
    expect("dot", dot(a.data(), 0, b.data(), 0, n), products, 1e-5);
    expect("sum", sum(a.data(), 0, n), plain, 1e-12);
    expect("max", max(a.data(), 0, n), top, 0);
    Floats shares = a;
    expect("softmax's logarithm", softmax(shares.data(), 0, n), std::log(exponentials));
    for (int i = 0; i < n; i++) expect("softmax", shares[i], std::exp(a[i]) / exponentials);
    a[n / 2] = NAN;
    expect("max of NaN", max(a.data(), 0, n), NAN);
}

void checkRows(int n, int count) {
    std::vector<int> rows(count);
    for (int i = 0; i < count; i++) rows[i] = count - 1 - i;
    Floats x = noise(count * n), a = noise(n), scales = noise(count), dots(count), sums = a, spread = x;
    dotRows(a.data(), 0, x.data(), rows.data(), 0, count, n, dots.data(), 0);
    addRows(scales.data(), 0, x.data(), rows.data(), 0, count, n, sums.data(), 0);
    addToRows(scales.data(), 0, a.data(), 0, spread.data(), rows.data(), 0, count, n);
    std::vector<double> exactSums(a.begin(), a.end());
    for (int i = 0; i < count; i++) {
        double exactDot = 0;
        for (int j = 0, at = rows[i] * n; j < n; j++, at++) {
            exactDot += a[j] * x[at];
            exactSums[j] += scales[i] * x[at];
            expect("addToRows", spread[at], x[at] + scales[i] * a[j]);
        }
        expect("dotRows", dots[i], exactDot, 1e-5);
    }
    for (int j = 0; j < n; j++) expect("addRows", sums[j], exactSums[j], 1e-5);
}

// Both must give the very bits of their definitions in Java.
void checkRandomness(int width) {
    const int keys[] = {-5, 1 << 30};
    Floats x = noise(2 * width), masked(2 * width), noisy = x, offsets = noise(width), gains = noise(width);
    dropout(keys, 0, 2, width, 1 << 23, 2, x.data(), masked.data());
    addNoise(-7, 0.5, 0.001, offsets.data(), gains.data(), 2, width, noisy.data(), 0);
    for (int i = 0; i < 2 * width; i++) {
        uint32_t h = keys[i / width] + i % width * 0x9E3779B9u;
        h = (h ^ h >> 16) * 0x85EBCA6B;
        h = (h ^ h >> 13) * 0xC2B2AE35;
        expect("dropout", masked[i], (h ^ h >> 16) >> 31 ? 2 * x[i] : 0, 0);
        uint64_t z = (i + 1) * GAMMA - 7;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        z ^= z >> 31;
        float bell = ((int16_t)z + (int16_t)(z >> 16) + (int16_t)(z >> 32) + (int16_t)(z >> 48) + 2) * 0.001f;
        expect("noise", noisy[i], (x[i] + offsets[i % width] + 0.5f * bell) * gains[i % width], 0);
    }
}

void checkLoops() {
    checkFunctions({0, -0.0f, 1, NAN, INFINITY, -INFINITY, 1e-42f, 88.7f, 88.8f, -87, -200, 3e38f});
    for (int n : SIZES) {
        checkFunctions(noise(n, 0.01));
        checkFunctions(noise(n, 30));
        checkArithmetic(n);
        checkSums(n);
        for (int count : {1, 6, 13}) checkRows(n, count);
        checkRandomness(n);
    }
}

}  // namespace
