// The layers' kernels against their definitions in float64, and their gradients against finite differences of those.
#pragma once

#include <functional>

#include "../activations.h"
#include "../cells.h"
#include "../ctc.h"
#include "../filterbank.h"
#include "../norms.h"
#include "../scores.h"
#include "loop_checks.h"

namespace {

using Doubles = std::vector<double>;
using Definition = std::function<Doubles(const Doubles&)>;

Doubles widened(std::initializer_list<Floats> parts) {
    Doubles all;
    for (const Floats& part : parts) all.insert(all.end(), part.begin(), part.end());
    return all;
}

// Compares a layer's outputs, and the gradients that `dOutputs` gives its inputs.
void checkLayer(const char* what, Definition f, Doubles inputs, Doubles outputs, Doubles dOutputs, Doubles dInputs) {
    constexpr double STEP = 1e-7;
    Doubles exact = f(inputs);
    for (size_t i = 0; i < exact.size(); i++) expect(what, outputs.at(i), exact[i], 1e-4);
    for (size_t i = 0; i < inputs.size(); i++) {
        Doubles moved = inputs;
        moved[i] += STEP;
        moved = f(moved);
        double slope = 0;
        for (size_t j = 0; j < exact.size(); j++) slope += (moved[j] - exact[j]) / STEP * dOutputs.at(j);
        expect(what, dInputs.at(i), slope, 1e-3);
    }
}

Floats part(const Floats& x, int from, int count) { return Floats(x.begin() + from, x.begin() + from + count); }

// Row 1 of the second direction, which hands its output on to row 0.
void checkCell(int h, bool lstm) {
    const int rows[] = {1}, zero[] = {0};
    Floats inputs = noise(8 * h, 2), gates = inputs, previous = noise(2 * h), old = lstm ? noise(h) : part(previous, h, h);
    Floats cells(2 * h), y(4 * h), dy = noise(4 * h), dLast = noise(lstm ? 2 * h : h), dState = dLast, dBias(4 * h);
    if (lstm) {
        lstmAdvance(h, rows, 1, 1, -1, gates.data(), previous.data(), cells.data(), old.data(), zero, y.data(), 2 * h, h);
        lstmRetreat(h, rows, 1, gates.data(), cells.data(), old.data(), zero, dy.data(), 2 * h, h, dState.data(), 0, zero, dBias.data());
    } else {
        gruAdvance(h, rows, 1, 1, -1, gates.data(), previous.data(), y.data(), 2 * h, h);
        gruRetreat(h, rows, 1, gates.data(), previous.data(), dy.data(), 2 * h, h, dState.data(), 0, zero, dBias.data());
    }
    auto definition = [=](const Doubles& x) {
        Doubles out(lstm ? 2 * h : h);
        for (int j = 0; j < h; j++) {
            double g0 = x[j], g1 = x[h + j], g2 = x[2 * h + j], g3 = x[3 * h + j], before = x[4 * h + j];
            if (lstm) {
                out[h + j] = sigmoidOf(g1) * before + sigmoidOf(g0) * std::tanh(g2);
                out[j] = sigmoidOf(g3) * std::tanh(out[h + j]);
            } else {
                out[j] = (1 - sigmoidOf(g2)) * std::tanh(g0 + sigmoidOf(g1) * g3) + sigmoidOf(g2) * before;
            }
        }
        return out;
    };
    for (int j = 0; j < h; j++) dLast[j] += dy[3 * h + j];
    checkLayer(lstm ? "lstm" : "gru", definition, widened({part(inputs, 4 * h, 4 * h), old}),
               widened({part(y, 3 * h, h), part(cells, h, h)}), widened({dLast}),
               widened({part(gates, 4 * h, 4 * h), part(dState, lstm ? h : 0, h)}));
    for (int j = 0; j < h; j++) expect("handed on", previous[j], y[3 * h + j], 0);
    for (int j = 0; j < 4 * h; j++) expect("bias", dBias[j], gates[4 * h + j], 0);
}

void checkNorm(int channels, bool overRows, bool elu) {
    constexpr int ROWS = 3;
    int size = ROWS * channels;
    Floats x = noise(size, 3), gain = noise(channels), shift = noise(channels), y(size), dy = noise(size), dx(size);
    Floats moments(2 * ROWS), means(channels), variances(channels), dGain(channels), dShift(channels);
    if (overRows) {
        batchNorm(0, channels, ROWS, channels, 0.25, x.data(), gain.data(), shift.data(), means.data(), variances.data(), y.data());
        batchNormBackward(0, channels, ROWS, channels, 0.25, x.data(), gain.data(), means.data(), variances.data(), y.data(),
                          dy.data(), dx.data(), dGain.data(), dShift.data());
    } else {
        layerNorm(0, ROWS, channels, elu, x.data(), gain.data(), shift.data(), moments.data(), y.data());
        layerNormBackward(0, ROWS, channels, elu, x.data(), gain.data(), moments.data(), y.data(), dy.data(), dx.data(),
                          dGain.data(), dShift.data(), 0);
    }
    auto definition = [=](const Doubles& in) {
        Doubles out(size);
        int count = overRows ? ROWS : channels, step = overRows ? channels : 1;
        for (int group = 0; group < size / count; group++) {
            int first = overRows ? group : group * channels, end = first + count * step;
            double mean = 0, variance = 0;
            for (int i = first; i < end; i += step) mean += in[i] / count;
            for (int i = first; i < end; i += step) variance += (in[i] - mean) * (in[i] - mean) / count;
            for (int i = first; i < end; i += step) {
                double z = (in[i] - mean) / std::sqrt(variance + 1e-5) * in[size + i % channels] + in[size + channels + i % channels];
                out[i] = z > 0 ? z : overRows ? z / 4 : elu ? std::expm1(z) : z;
            }
        }
        return out;
    };
    checkLayer(overRows ? "batchNorm" : "layerNorm", definition, widened({x, gain, shift}), widened({y}), widened({dy}),
               widened({dx, dGain, dShift}));
}

void checkActivation(int n, int function) {
    Floats x = noise(n, 4), y(n), dy = noise(n), dx(n);
    activate(function, x.data(), y.data(), 0, n);
    activateBackward(function, x.data(), dy.data(), dx.data(), 0, n);
    auto definition = [=](Doubles values) {
        for (double& v : values) v = function == GELU ? v * std::erfc(-v / std::sqrt(2)) / 2 : v / (std::fabs(v) + 1);
        return values;
    };
    checkLayer("activation", definition, widened({x}), widened({y}), widened({dy}), widened({dx}));
}

// The last row of a square of scores, which sees `behind` columns before its own. Dropout keeps all, and doubles them.
void checkWeights(int n, int behind) {
    const int keys[] = {7};
    Floats scores = noise(n, 3), bias = noise(behind + 2), weights = scores, again = scores;
    Floats dWeights = noise(n), dScores = dWeights, dBias(bias.size());
    weigh(1, n, n - 1, behind, 1, 0.5, bias.data(), keys, 0, 0, 0, 2, weights.data());
    weighBackward(1, n, n - 1, behind, 1, 0.5, bias.data(), keys, 0, 0, 0, 2, again.data(), dScores.data(), dBias.data());
    auto definition = [=](const Doubles& in) {
        Doubles out(n);
        double all = 0;
        for (int j = greater(0, n - 1 - behind); j < n; j++) all += out[j] = std::exp(in[j] / 2 + in[j + 1 + behind]);
        for (double& weight : out) weight *= 2 / all;
        return out;
    };
    checkLayer("attention", definition, widened({scores, bias}), widened({weights}), widened({dWeights}), widened({dScores, dBias}));
    for (int j = 0; j < n; j++) expect("attention again", again[j], weights[j]);
}

// With a large `scale`, the alignments' probability is far below the smallest float64.
void checkCtc(int labels, float scale) {
    constexpr int CLASSES = 3;
    int frames = 2 * labels + 1, count = 2 * labels + 1;
    std::vector<int> states(count);
    for (int s = 1; s < count; s += 2) states[s] = 1 + s / 4 % 2;  // each label twice
    Floats scores = noise(frames * CLASSES, scale), occupancy(frames * CLASSES), room((frames + 4) * States::size(count), NAN);
    for (float& score : scores) score -= scale;
    double logarithm = align(states.data(), count, scores.data(), 0, frames, CLASSES, occupancy.data(), room.data());
    auto definition = [=](const Doubles& in) {
        auto add = [](double a, double b) { return std::fmax(a, b) + std::log1p(std::exp(-std::fabs(a - b))); };
        Doubles alpha(count + 2, -1e9);
        alpha[2] = 0;
        for (int t = 0; t < frames; t++) {
            for (int s = count - 1; s >= 0; s--) {
                double paths = add(alpha[s + 2], alpha[s + 1]);
                if (s >= 2 && states[s] != states[s - 2]) paths = add(paths, alpha[s]);
                alpha[s + 2] = paths + in[t * CLASSES + states[s]];
            }
        }
        return Doubles{add(alpha[count + 1], alpha[count])};
    };
    checkLayer("ctc", definition, widened({scores}), {logarithm}, {1}, widened({occupancy}));
    scores[0] = scores[1] = -INFINITY;
    expect("ctc without a path", align(states.data(), count, scores.data(), 0, frames, CLASSES, occupancy.data(), room.data()), -INFINITY);
}

void checkFilterbank(int used, int outputs) {
    constexpr int RADIUS = 4, STRIDE = 2;
    const int tapCounts[] = {RADIUS + 1, 2};
    int rows = (outputs - 1) * STRIDE + 2 * RADIUS + 1;
    Floats taps = noise((RADIUS + 3) * BANDS * 2), x = noise(rows * used), y(outputs * used), room(rows * LANES + LINE);
    meanAmplitudes(taps.data(), tapCounts, 2, RADIUS, STRIDE, used, used, x.data(), 0, room.data(), y.data(), 0, outputs);
    for (int i = 0; i < outputs * used; i++) {
        int centre = (RADIUS + i / used * STRIDE) * used + i % used;
        double amplitudes = 0;
        for (int band = 0; band < 2 * BANDS; band++) {
            double real = 0, imaginary = 0;
            for (int k = 0; k < tapCounts[band / BANDS]; k++) {
                const float* tap = &taps[((band / BANDS * tapCounts[0] + k) * BANDS + band % BANDS) * 2];
                real += tap[0] * (x[centre + k * used] + x[centre - k * used]);
                imaginary += tap[1] * (x[centre + k * used] - x[centre - k * used]);
            }
            amplitudes += std::hypot(real, imaginary);
        }
        expect("filterbank", y[i], amplitudes);
    }
}

void checkLayers() {
    for (int n : {1, 4, 7, 16, 21}) {
        for (bool which : {false, true}) {
            checkCell(n, which);
            checkNorm(n, which, !which);
            checkNorm(n, false, false);
            checkActivation(n, which ? GELU : SOFTSIGN);
            checkWeights(n, which ? 2 : n);
            checkCtc(n - 1, which ? 60 : 1);
            checkFilterbank(which ? LANES : LANES - 1, n);
        }
    }
}

}  // namespace
