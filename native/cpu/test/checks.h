// What the kernels' tests share. Every array has its exact size, so that AddressSanitizer sees a step past either end.
#pragma once

#include <cmath>
#include <cstdio>
#include <random>
#include <vector>

namespace {

using Floats = std::vector<float>;

// Around every vector's and every panel's width.
const int SIZES[] = {1, 3, 4, 7, 8, 15, 16, 17, 33, 64, 75};

int checks = 0, failures = 0;

Floats noise(size_t count, float scale = 1) {
    static std::mt19937 random(1);
    Floats values(count);
    for (float& value : values) value = scale * (random() * 0x1p-31 - 1);
    return values;
}

// Within `tolerance` of the larger of 1 and the expected magnitude. Infinities and NaN must be met exactly.
void expect(const char* what, double actual, double expected, double tolerance = 2e-6) {
    checks++;
    bool same = actual == expected || (std::isnan(actual) && std::isnan(expected));
    bool near = std::isfinite(expected) && std::fabs(actual - expected) <= tolerance * std::fmax(1, std::fabs(expected));
    if (!same && !near && failures++ < 20) std::printf("%s: got %.9g, expected %.9g\n", what, actual, expected);
}

}  // namespace
