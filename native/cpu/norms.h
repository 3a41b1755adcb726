// The normalisations, for NativeNormLoops.java. NormLoops.java says what each computes.
#pragma once

#include "sums.h"

namespace {

constexpr float NORM_EPSILON = 1e-5f;  // as FusedKernels.NORM_EPSILON

// Rows [from, to) of x [rows, channels]. moments is [rows, the mean and 1 / the deviation].
void layerNorm(int from, int to, int channels, bool elu, const float* x, const float* gain, const float* shift,
               float* moments, float* y) {
    for (int row = from; row < to; row++) {
        const float* in = x + row * channels;
        const float* later = x + lesser(row + 2, to - 1) * channels;
        float mean = sumOf(channels, [=](auto at) { return at(in); }) / channels;
        float squares = sumOf(channels, [=](auto at) {
            Vec deviation = at.orElse(at(in) - mean, 0);
            return deviation * deviation;
        });
        float scale = 1 / __builtin_sqrtf(squares / channels + NORM_EPSILON);
        moments[2 * row] = mean;
        moments[2 * row + 1] = scale;
        sweep(channels, [=](auto at) {
            __builtin_prefetch(later + at.index);
            Vec z = fma((at(in) - mean) * scale, at(gain), at(shift));
            at.put(y + row * channels, !elu ? z : z > 0 ? z : boundedExpm1(z));
        });
    }
}

// Adds these rows' shares of the gain's and the shift's gradients to dGains and dShifts, from `sumsAt` on.
void layerNormBackward(int from, int to, int channels, bool elu, const float* x, const float* gain, const float* moments,
                       const float* y, const float* dy, float* dx, float* dGains, float* dShifts, int sumsAt) {
    for (int row = from; row < to; row++) {
        int start = row * channels, later = lesser(row + 2, to - 1) * channels;
        float mean = moments[2 * row], scale = moments[2 * row + 1];
        Vec sum{}, alongUnit{};
        sweep(channels, [&](auto at) {
            __builtin_prefetch(x + later + at.index);
            if (elu) __builtin_prefetch(y + later + at.index);
            __builtin_prefetch(dy + later + at.index);
            Vec unit = (at(x + start) - mean) * scale;
            Vec dz = elu ? at(dy + start) * (atMost(at(y + start), 0) + 1) : at(dy + start);
            at.put(dShifts + sumsAt, at(dShifts + sumsAt) + dz);
            at.put(dGains + sumsAt, fma(dz, unit, at(dGains + sumsAt)));
            Vec dUnit = dz * at(gain);
            at.put(dx + start, dUnit);
            sum += dUnit;
            alongUnit = fma(dUnit, unit, alongUnit);
        });
        float level = total(sum) / channels, tilt = total(alongUnit) / channels * scale;
        sweep(channels, [=](auto at) {
            at.put(dx + start, (at(dx + start) - level - (at(x + start) - mean) * tilt) * scale);
        });
    }
}

// The sum over rows of term(the row's start), in two chains.
template <typename Term>
INLINE Vec sumDown(int rows, int channels, Term term) {
    Vec even{}, odd{};
    for (int row = 0; row + 1 < rows; row += 2) {
        even += term(row * channels);
        odd += term((row + 1) * channels);
    }
    return rows % 2 ? even + odd + term((rows - 1) * channels) : even + odd;
}

// Channels [from, to) of x [rows, channels].
void batchNorm(int from, int to, int rows, int channels, float slope, const float* x, const float* gain,
               const float* shift, float* means, float* variances, float* y) {
    sweep(to - from, [=](auto at) {
        const float* in = x + from;
        Vec mean = sumDown(rows, channels, [=](int i) { return at(in + i); }) / (float)rows;
        Vec variance = sumDown(rows, channels, [=](int i) { return (at(in + i) - mean) * (at(in + i) - mean); }) / (float)rows;
        at.put(means + from, mean);
        at.put(variances + from, variance);
        Vec scale = at(gain + from) / sqrt(variance + NORM_EPSILON), offset = at(shift + from);
        for (int i = 0; i < rows * channels; i += channels) {
            Vec z = fma(at(in + i) - mean, scale, offset);
            at.put(y + from + i, z > 0 ? z : z * slope);
        }
    });
}

void batchNormBackward(int from, int to, int rows, int channels, float slope, const float* x, const float* gain,
                       const float* means, const float* variances, const float* y, const float* dy, float* dx,
                       float* dGains, float* dShifts) {
    sweep(to - from, [=](auto at) {
        Vec mean = at(means + from), inverse = 1 / sqrt(at(variances + from) + NORM_EPSILON);
        auto dz = [=](int i) { return at(y + from + i) > 0 ? at(dy + from + i) : at(dy + from + i) * slope; };
        auto unit = [=](int i) { return (at(x + from + i) - mean) * inverse; };
        Vec dShift{}, dGain{};
        for (int i = 0; i < rows * channels; i += channels) {
            dShift += dz(i);
            dGain += dz(i) * unit(i);
        }
        at.put(dShifts + from, dShift);
        at.put(dGains + from, dGain);
        Vec level = dShift / (float)rows, tilt = dGain / (float)rows, scale = inverse * at(gain + from);
        for (int i = 0; i < rows * channels; i += channels) at.put(dx + from + i, (dz(i) - level - unit(i) * tilt) * scale);
    });
}

}  // namespace
