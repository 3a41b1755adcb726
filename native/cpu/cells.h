// One step of a recurrent layer between its products, for NativeCellLoops.java. CellStep.java describes the arrays.
#pragma once

#include "functions.h"

namespace {

// The rows of a step lie far apart, so while one is worked on, the same part of the next is asked for.
template <typename Place>
INLINE void askFor(Place at, const float* row, int parts = 1, int hidden = 0) {
    UNROLL for (int part = 0; part < parts; part++) __builtin_prefetch(row + part * hidden + at.index);
}

// The first `continuing` rows hand their output to the row `onward` from them.
void lstmAdvance(int hidden, const int* rows, int count, int continuing, int onward, float* gates, float* previous,
                 float* cells, const float* cellsBefore, const int* before, float* y, int yStride, int yColumn) {
    for (int i = 0; i < count; i++) {
        int next = lesser(i + 1, count - 1);
        float* g = gates + rows[i] * 4 * hidden;
        float* cell = cells + rows[i] * hidden;
        float* output = y + rows[i] * yStride + yColumn;
        const float* old = cellsBefore + before[i];
        sweep(hidden, [=](auto at) {
            askFor(at, gates + rows[next] * 4 * hidden, 4, hidden);
            askFor(at, cellsBefore + before[next]);
            askFor(at, cells + rows[next] * hidden);
            Vec input = sigmoid(at(g)), forget = sigmoid(at(g + hidden)), candidate = tanh(at(g + 2 * hidden));
            at.put(cell, fma(forget, at(old), input * candidate));
            at.put(g, input);
            at.put(g + hidden, forget);
            at.put(g + 2 * hidden, candidate);
        });
        sweep(hidden, [=](auto at) {
            askFor(at, y + rows[next] * yStride + yColumn);
            if (next < continuing) askFor(at, previous + (rows[next] + onward) * hidden);
            Vec gate = sigmoid(at(g + 3 * hidden));
            Vec h = gate * tanh(at(cell));
            at.put(g + 3 * hidden, gate);
            at.put(output, h);
            if (i < continuing) at.put(previous + (rows[i] + onward) * hidden, h);
        });
    }
}

// dState holds [count, 2, hidden] from `stateAt` on. The gates' gradients are added to row sequences[i] of dBiases.
void lstmRetreat(int hidden, const int* rows, int count, float* gates, const float* cells, const float* cellsBefore,
                 const int* before, const float* dy, int yStride, int yColumn, float* dState, int stateAt,
                 const int* sequences, float* dBiases) {
    for (int i = 0; i < count; i++) {
        int next = lesser(i + 1, count - 1);
        float* g = gates + rows[i] * 4 * hidden;
        float* dHidden = dState + stateAt + i * 2 * hidden;
        float* dBias = dBiases + sequences[i] * 4 * hidden;
        const float* cell = cells + rows[i] * hidden;
        const float* old = cellsBefore + before[i];
        const float* dOut = dy + rows[i] * yStride + yColumn;
        sweep(hidden, [=](auto at) {
            askFor(at, gates + rows[next] * 4 * hidden, 4, hidden);
            askFor(at, cells + rows[next] * hidden);
            askFor(at, cellsBefore + before[next]);
            askFor(at, dy + rows[next] * yStride + yColumn);
            Vec input = at(g), forget = at(g + hidden), candidate = at(g + 2 * hidden), output = at(g + 3 * hidden);
            Vec squashed = tanh(at(cell));
            Vec dOutput = (at(dHidden) + at(dOut)) * output;
            Vec dCell = fma(dOutput, 1 - squashed * squashed, at(dHidden + hidden));
            Vec dInput = dCell * input, dOld = dCell * forget;
            Vec dGates[] = {dInput * candidate * (1 - input), dOld * at(old) * (1 - forget),
                            dInput * (1 - candidate * candidate), dOutput * squashed * (1 - output)};
            at.put(dHidden + hidden, flushed(dOld));
            UNROLL for (int part = 0; part < 4; part++) {
                Vec d = flushed(dGates[part]);
                at.put(g + part * hidden, d);
                at.put(dBias + part * hidden, at(dBias + part * hidden) + d);
            }
        });
    }
}

void gruAdvance(int hidden, const int* rows, int count, int continuing, int onward, float* gates, float* previous,
                float* y, int yStride, int yColumn) {
    for (int i = 0; i < count; i++) {
        int next = lesser(i + 1, count - 1);
        float* g = gates + rows[i] * 4 * hidden;
        float* old = previous + rows[i] * hidden;
        float* output = y + rows[i] * yStride + yColumn;
        sweep(2 * hidden, [=](auto at) {
            askFor(at, gates + rows[next] * 4 * hidden, 2, 2 * hidden);
            at.put(g + hidden, sigmoid(at(g + hidden)));
        });
        sweep(hidden, [=](auto at) {
            askFor(at, y + rows[next] * yStride + yColumn);
            if (next < continuing) askFor(at, previous + (rows[next] + onward) * hidden);
            Vec candidate = tanh(fma(at(g + hidden), at(g + 3 * hidden), at(g)));
            Vec h = fma(at(g + 2 * hidden), at(old) - candidate, candidate);
            at.put(g, candidate);
            at.put(output, h);
            if (i < continuing) at.put(old + onward * hidden, h);
        });
    }
}

// As for the LSTM, with dState [count, hidden]. It is left with the part of the gradient that passes by the gates.
void gruRetreat(int hidden, const int* rows, int count, float* gates, const float* previous, const float* dy,
                int yStride, int yColumn, float* dState, int stateAt, const int* sequences, float* dBiases) {
    for (int i = 0; i < count; i++) {
        int next = lesser(i + 1, count - 1);
        float* g = gates + rows[i] * 4 * hidden;
        float* dHidden = dState + stateAt + i * hidden;
        float* dBias = dBiases + sequences[i] * 4 * hidden;
        const float* old = previous + rows[i] * hidden;
        const float* dOut = dy + rows[i] * yStride + yColumn;
        sweep(hidden, [=](auto at) {
            askFor(at, gates + rows[next] * 4 * hidden, 4, hidden);
            askFor(at, previous + rows[next] * hidden);
            askFor(at, dy + rows[next] * yStride + yColumn);
            Vec candidate = at(g), reset = at(g + hidden), update = at(g + 2 * hidden), recalled = at(g + 3 * hidden);
            Vec dH = at(dHidden) + at(dOut);
            Vec dNew = dH * (1 - update);
            Vec dCandidate = dNew * (1 - candidate * candidate);
            Vec dRecalled = dCandidate * reset;
            Vec dGates[] = {dCandidate, dRecalled * recalled * (1 - reset), dNew * update * (at(old) - candidate), dRecalled};
            at.put(dHidden, flushed(dH * update));
            UNROLL for (int part = 0; part < 4; part++) {
                Vec d = flushed(dGates[part]);
                at.put(g + part * hidden, d);
                at.put(dBias + part * hidden, at(dBias + part * hidden) + d);
            }
        });
    }
}

}  // namespace
