// Self-attention's softmax over a block of scores [rows, columns], for NativeScoreLoops.java. ScoreLoops.java says what
// each kernel computes.
#pragma once

#include "elements.h"
#include "sums.h"

namespace {

// The columns [from, from + count) that a row sees, and where their biases start.
struct Seen {
    int from, count, biasAt;
};

INLINE Seen seenBy(int ownColumn, int columns, int behind, int ahead) {
    int from = greater(0, ownColumn - behind);
    return {from, lesser(columns, ownColumn + ahead + 1) - from, from - ownColumn + behind};
}

INLINE void clearUnseen(float* row, int columns, Seen seen) {
    memset(row, 0, seen.from * sizeof(float));
    memset(row + seen.from + seen.count, 0, (columns - seen.from - seen.count) * sizeof(float));
}

// Leaves exp(score - the greatest), and returns 1 / their sum.
INLINE float exponentiate(float* x, int n, float scale, const float* bias) {
    sweep(n, [=](auto at) { at.put(x, fma(at(x), splat(scale), at(bias))); });
    float top = max(x, 0, n);
    return 1 / sumOf(n, [=](auto at) {
               Vec e = at.orElse(exp(atLeast(at(x) - top, -50)), 0);  // the floor keeps products from being denormal
               at.put(x, e);
               return e;
           });
}

void weigh(int rows, int columns, int own, int behind, int ahead, float scale, const float* bias, const int* keys,
           int firstKey, int firstDraw, int threshold, float kept, float* scores) {
    for (int row = 0; row < rows; row++) {
        Seen seen = seenBy(own + row, columns, behind, ahead);
        float* x = scores + row * columns + seen.from;
        float share = exponentiate(x, seen.count, scale, bias + seen.biasAt) * kept;
        int key = keys[firstKey + row];
        sweep(seen.count, [=](auto at) {
            at.put(x, draw(key, firstDraw + seen.from + at.index) >= threshold ? at(x) * share : Vec{});
        });
        clearUnseen(x - seen.from, columns, seen);
    }
}

void weighBackward(int rows, int columns, int own, int behind, int ahead, float scale, const float* bias, const int* keys,
                   int firstKey, int firstDraw, int threshold, float kept, float* scores, float* gradients, float* dBias) {
    for (int row = 0; row < rows; row++) {
        Seen seen = seenBy(own + row, columns, behind, ahead);
        float* x = scores + row * columns + seen.from;
        float* g = gradients + row * columns + seen.from;
        float share = exponentiate(x, seen.count, scale, bias + seen.biasAt);
        int key = keys[firstKey + row];
        auto gain = [=](auto at) { return draw(key, firstDraw + seen.from + at.index) >= threshold ? splat(kept) : Vec{}; };
        float mean = share * sumOf(seen.count, [=](auto at) { return at(x) * at(g) * gain(at); });
        sweep(seen.count, [=](auto at) {
            Vec weight = at(x) * share, factor = gain(at);
            Vec dScore = flushed(weight * (at(g) * factor - mean));
            at.put(dBias + seen.biasAt, at(dBias + seen.biasAt) + dScore);
            at.put(g, dScore * scale);
            at.put(x, weight * factor);
        });
        clearUnseen(x - seen.from, columns, seen);
        clearUnseen(g - seen.from, columns, seen);
    }
}

}  // namespace
