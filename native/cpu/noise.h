// A batch's augmentation, for NativeLoops.java. It gives the very bits of Assembly.java's definition.
#pragma once

#include "vectors.h"

namespace {

using Longs = uint64_t __attribute__((vector_size(4 * LANES)));  // LANES / 2 of them

constexpr uint64_t GAMMA = 0x9E3779B97F4A7C15;

// SplitMix64's draws from these states. Each half of a draw becomes the sum of its two 16-bit numbers.
INLINE Vec halfSums(Longs z) {
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    Bits halves = (Bits)(z ^ z >> 31);
    return (Vec)(((Ints)(halves << 16) >> 16) + ((Ints)halves >> 16));
}

template <int... I>
INLINE Ints addNeighbours(Vec first, Vec second, std::integer_sequence<int, I...>) {
    return (Ints)pick<(2 * I)...>(first, second) + (Ints)pick<(2 * I + 1)...>(first, second);
}

// x [rows, width] = (x + offsets + white · noise) · gains. `state` is the generator's before the first value's draw.
void addNoise(int64_t state, float white, float bellScale, const float* offsets, const float* gains, int rows, int width,
              float* x, int xo) {
    Longs steps{};
    for (int i = 0; i < LANES / 2; i++) steps[i] = (i + 1) * GAMMA;
    for (int row = 0; row < rows; row++) {
        float* values = x + xo + row * width;
        sweep(width, [=](auto at) {
            Longs states = steps + ((uint64_t)state + (row * width + at.index) * GAMMA);
            Ints sums = addNeighbours(halfSums(states), halfSums(states + LANES / 2 * GAMMA), EachLane{});
            Vec bell = __builtin_convertvector(sums + 2, Vec) * bellScale;
            at.put(values, (at(values) + at(offsets) + white * bell) * at(gains));
        });
    }
}

}  // namespace
