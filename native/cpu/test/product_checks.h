// The product against plain loops, in each way that Java can call it.
#pragma once

#include <cstring>

#include "../product.h"
#include "checks.h"

namespace {

// Two matrices of one size. Rows lie in reverse order, and a left operand keeps every third in its spare array.
struct Stored {
    Floats array, spare;
    Plan::Rows& rows;

    Stored(Plan::Rows& rows, int height, int width, bool transposed, int sign, bool patched) : rows(rows) {
        rows.sign = sign;
        rows.transposed = transposed;
        if (transposed) std::swap(height, width);
        int used = 0, spared = 0;
        for (int table = 0; table <= (sign ? TABLE : 0); table += TABLE) {
            for (int i = height - 1; i >= 0; i--) rows.offsets[table + i] = patched && i % 3 == 2 ? ~(spared++ * width) : used++ * width;
        }
        array = noise(used * width);
        spare = noise(spared * width);
    }

    float at(int table, int i, int j) const {
        int offset = rows.offsets[table + (rows.transposed ? j : i)], along = rows.transposed ? i : j;
        return offset >= 0 ? array[offset + along] : spare[~offset + along];
    }

    // Element (i, j) of the sum of the two, rounded as a factor is.
    double factor(int i, int j) const {
        float value = at(0, i, j) + (rows.sign ? rows.sign * at(TABLE, i, j) : 0);
        if (TERMS_PER_WORD == 1) return value;
        int exponent;
        double fraction = std::frexp(value, &exponent);
        return std::ldexp(std::nearbyint(fraction * 256), exponent - 8);
    }
};

enum Way { PLAIN, PACKED, STREAMED };

void checkProduct(int m, int n, int k, int variation, Way way) {
    static Plan plan;
    plan.rows = m, plan.columns = n, plan.terms = k;
    plan.start = variation % 3, plan.biasAt = 2, plan.panelsAt = -1;
    int sign = way == PLAIN ? variation / 4 % 3 - 1 : 0;
    Stored a(plan.left, m, k, way != STREAMED && variation & 1, sign, true);
    Stored b(plan.right, k, n, way != STREAMED && variation & 2, -sign, false);
    Stored c(plan.result, m, n, false, sign, false);
    Stored before = c;
    Floats bias = noise(n + 2), panels(1 + ceilDiv(n, PANEL) * PANEL * ceilDiv(k, TERMS_PER_WORD), NAN);
    const int* fields = reinterpret_cast<const int*>(&plan);
    if (way == PACKED) {
        plan.panelsAt = 1;
        pack(fields, b.array.data(), panels.data());
    }
    const float* right = way == PACKED ? panels.data() : b.array.data();
    if (way == STREAMED) {
        stream(fields, a.array.data(), a.spare.data(), right, bias.data(), c.array.data());
    } else {
        memset(threadScratch(), 0xFF, sizeof(float) * lesser(RIGHT_ROOM, 2 * PANEL * k));  // NaN, if it is read unwritten
        expect("memory", multiply(fields, a.array.data(), a.spare.data(), right, bias.data(), c.array.data()), true);
    }
    for (int i = 0; i < m; i++) {
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int t = 0; t < k; t++) sum += a.factor(i, t) * b.factor(t, j);
            double start = plan.start == FROM_ZERO ? 0 : plan.start == FROM_BIAS ? bias[2 + j] : before.at(0, i, j);
            expect("product", c.at(0, i, j), start + sum, 1e-4);
            if (sign) expect("second result", c.at(TABLE, i, j), before.at(TABLE, i, j) + sign * sum, 1e-4);
        }
    }
}

void checkProducts() {
    int variation = 0;
    for (int m : {1, 2, 3, 5, 6, 7, 8, 13, 19}) {
        for (int n : SIZES) {
            for (int k : {1, 2, 5, 16, 37}) {
                checkProduct(m, n, k, variation++, PLAIN);
                checkProduct(m, n, k, variation, PACKED);
                if (m <= STREAMED_ROWS && TERMS_PER_WORD == 1) checkProduct(m, n, k, variation, STREAMED);
            }
        }
    }
    for (variation = 0; variation < 4; variation++) {  // the limits, and more panels than one part of the cache holds
        checkProduct(MAX_ROWS, 1, MAX_WORDS * TERMS_PER_WORD, variation, PLAIN);
        checkProduct(3, MAX_COLUMNS, 70 * TERMS_PER_WORD, variation, variation % 3 ? PLAIN : PACKED);
    }
    if (TERMS_PER_WORD == 1) checkProduct(STREAMED_ROWS, MAX_COLUMNS, 11, 0, STREAMED);
}

}  // namespace
