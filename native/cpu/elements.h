// The loops of NativeLoops.java that treat each element alike. Loops.java says what each computes. An array is followed
// by the offset to start at, n counts elements, and a result may be the very elements of an input.
#pragma once

#include "functions.h"

namespace {

// As the cases of NativeLoops.map and NativeLoops.zip number them.
enum Unary { EXP, LOG, SQRT, TANH, SIGMOID, RELU, ABS };
enum Binary { ADD, SUBTRACT, MULTIPLY, DIVIDE, GATE };

void affine(const float* x, int xo, float scale, float shift, float* y, int yo, int n) {
    sweep(n, [=](auto at) { at.put(y + yo, at(x + xo) * scale + shift); });
}

void map(int op, const float* x, int xo, float* y, int yo, int n) {
    auto apply = [=](auto f) { sweep(n, [=](auto at) { at.put(y + yo, f(at(x + xo))); }); };
    switch (op) {
        case EXP: return apply([](Vec v) { return exp(v); });
        case LOG: return apply([](Vec v) { return log(v); });
        case SQRT: return apply([](Vec v) { return sqrt(v); });
        case TANH: return apply([](Vec v) { return tanh(v); });
        case SIGMOID: return apply([](Vec v) { return sigmoid(v); });
        case RELU: return apply([](Vec v) { return v <= 0 ? Vec{} : v; });
        case ABS: return apply([](Vec v) { return abs(v); });
    }
}

void zip(int op, const float* a, int ao, const float* b, int bo, float* y, int yo, int n) {
    auto apply = [=](auto f) { sweep(n, [=](auto at) { at.put(y + yo, f(at(a + ao), at(b + bo))); }); };
    switch (op) {
        case ADD: return apply([](Vec u, Vec v) { return u + v; });
        case SUBTRACT: return apply([](Vec u, Vec v) { return u - v; });
        case MULTIPLY: return apply([](Vec u, Vec v) { return u * v; });
        case DIVIDE: return apply([](Vec u, Vec v) { return u / v; });
        case GATE: return apply([](Vec u, Vec v) { return v > 0 ? u : Vec{}; });
    }
}

void addScaled(float scale, const float* x, int xo, float* y, int yo, int n) {
    sweep(n, [=](auto at) { at.put(y + yo, fma(splat(scale), at(x + xo), at(y + yo))); });
}

void addProduct(const float* a, int ao, const float* b, int bo, float* y, int yo, int n) {
    sweep(n, [=](auto at) { at.put(y + yo, fma(at(a + ao), at(b + bo), at(y + yo))); });
}

void flush(float* x, int xo, int n) {
    sweep(n, [=](auto at) { at.put(x + xo, flushed(at(x + xo))); });
}

// DropoutMask.draw for the columns from `column` on.
INLINE Ints draw(int rowKey, int column) {
    Bits h = (uint32_t)rowKey + ((Bits)laneNumbers() + (uint32_t)column) * 0x9E3779B9;
    h = (h ^ h >> 16) * 0x85EBCA6B;
    h = (h ^ h >> 13) * 0xC2B2AE35;
    return (Ints)((h ^ h >> 16) >> 8);
}

void dropout(const int* rowKeys, int from, int to, int width, int threshold, float scale, const float* x, float* y) {
    for (int row = from; row < to; row++) {
        int key = rowKeys[row];
        sweep(width, [=](auto at) {
            at.put(y + row * width, draw(key, at.index) >= threshold ? at(x + row * width) * scale : Vec{});
        });
    }
}

// A share is 1 - β.
void adam(float share1, float share2, float stepSize, float rootScale, float epsilon, float shrink,
          const float* gradient, float* first, float* second, float* weights, int from, int to) {
    sweep(to - from, [=](auto at) {
        Vec g = at(gradient + from), m = at(first + from), v = at(second + from);
        m = fma(g - m, splat(share1), m);
        v = fma(g * g - v, splat(share2), v);
        at.put(first + from, flushed(m));
        at.put(second + from, flushed(v));
        at.put(weights + from, at(weights + from) * shrink - m * stepSize / (sqrt(v) * rootScale + epsilon));
    });
}

void blend(const float* x, float share, float* average, int from, int to) {
    sweep(to - from, [=](auto at) {
        Vec old = at(average + from);
        at.put(average + from, fma(at(x + from) - old, splat(share), old));
    });
}

}  // namespace
