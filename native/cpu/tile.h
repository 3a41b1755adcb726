// The product's innermost loop: a few rows of the left operand times one panel of the right, summed in registers.
#pragma once

#include "packing.h"

namespace {

// Cache lines that will be needed soon. The tile asks for one every few terms, since a burst of requests to memory
// would hold up the loads of the panel.
class Wishes {
  public:
    INLINE void clear() { next = end = lines; }

    // What does not fit is left to the hardware.
    INLINE void add(const float* from, int n) {
        int count = lesser(n / LINE + 1, lines + CAPACITY - end);
        for (int i = 0; i < count; i++) end[i] = from + i * LINE;
        end += count;
    }

    const float **next, **end;

  private:
    static constexpr int CAPACITY = 1024;
    const float* lines[CAPACITY];
};

// Up to TILE_ROWS rows of a product: result = start + left · right, and other += otherSign · left · right.
struct Strip {
    int rows, words, otherSign;
    const float* left[TILE_ROWS];  // past `rows`, the last one again
    const float* start[TILE_ROWS];
    float* result[TILE_ROWS];
    float* other[TILE_ROWS];
};

template <typename Place>
INLINE void deliver(const Strip& strip, int row, Place at, Vec sum) {
    at.put(strip.result[row], at(strip.start[row]) + sum);
    if (strip.otherSign) at.put(strip.other[row], fma(splat(strip.otherSign), sum, at(strip.other[row])));
}

// Delivers a tile that the result's edge cuts.
__attribute__((noinline)) void deliverEdge(const Strip& strip, const Vec (*sums)[TILE_VECTORS], int column, int columns) {
    for (int i = 0; i < strip.rows; i++) {
        int j = 0;
        for (; j + LANES <= columns; j += LANES) deliver(strip, i, Whole{column + j}, sums[i][j / LANES]);
        if (j < columns) deliver(strip, i, Rest{column + j, columns - j}, sums[i][j / LANES]);
    }
}

template <int ROWS, int VECTORS>
INLINE void addWord(const float* const (&left)[ROWS], long word, const float* right, Vec (&sums)[ROWS][VECTORS]) {
    Vec b[VECTORS];
    UNROLL for (int j = 0; j < VECTORS; j++) b[j] = load(right + j * LANES);
    UNROLL for (int i = 0; i < ROWS; i++) {
        Vec a = splat(left[i][word]);
        UNROLL for (int j = 0; j < VECTORS; j++) {
            sums[i][j] = TERMS_PER_WORD == 1 ? fma(a, b[j], sums[i][j]) : fmaPairs(a, b[j], sums[i][j]);
        }
    }
}

// Each sum starts from zero and takes its terms in order, whatever the tile's size.
template <int ROWS, int VECTORS>
void tile(const Strip& strip, const float* panel, int column, int columns, Wishes& wishes) {
    constexpr int WORDS_PER_WISH = 4;
    const float* left[ROWS];
    Vec sums[ROWS][VECTORS];
    UNROLL for (int i = 0; i < ROWS; i++) {
        left[i] = strip.left[i];
        UNROLL for (int j = 0; j < VECTORS; j++) sums[i][j] = Vec{};
    }
    long word = 0, words = strip.words;
    const float** wish = wishes.next;
    for (const float** last = wishes.end; word + WORDS_PER_WISH <= words; word += WORDS_PER_WISH) {
        if (wish < last) __builtin_prefetch(*wish++, 0, 2);
        UNROLL for (int w = 0; w < WORDS_PER_WISH; w++, panel += PANEL) addWord(left, word + w, panel, sums);
    }
    wishes.next = wish;
    for (; word < words; word++, panel += PANEL) addWord(left, word, panel, sums);

    if (strip.rows == ROWS && columns == VECTORS * LANES) {
        UNROLL for (int i = 0; i < ROWS; i++) {
            const float* start = strip.start[i] + column;
            float* result = strip.result[i] + column;
            Vec row[VECTORS];
            UNROLL for (int j = 0; j < VECTORS; j++) row[j] = load(start + j * LANES) + sums[i][j];
            UNROLL for (int j = 0; j < VECTORS; j++) store(result + j * LANES, row[j]);
        }
        if (!strip.otherSign) return;
        Vec sign = splat(strip.otherSign);
        UNROLL for (int i = 0; i < ROWS; i++) {
            float* other = strip.other[i] + column;
            UNROLL for (int j = 0; j < VECTORS; j++) store(other + j * LANES, fma(sign, sums[i][j], load(other + j * LANES)));
        }
        return;
    }
    Vec spilled[ROWS][TILE_VECTORS];
    UNROLL for (int i = 0; i < ROWS; i++) {
        UNROLL for (int j = 0; j < VECTORS; j++) spilled[i][j] = sums[i][j];
    }
    deliverEdge(strip, spilled, column, columns);
}

// Runs the smallest tile that covers the strip's rows and `columns` columns.
template <int VECTORS = TILE_VECTORS>
INLINE void smallestTile(const Strip& strip, const float* panel, int column, int columns, Wishes& wishes) {
    if constexpr (VECTORS > 1) {
        if (columns <= (VECTORS - 1) * LANES) return smallestTile<VECTORS - 1>(strip, panel, column, columns, wishes);
    }
    auto run = strip.rows > 4 ? tile<6, VECTORS> : strip.rows > 2 ? tile<4, VECTORS> : tile<2, VECTORS>;
    run(strip, panel, column, columns, wishes);
}

}  // namespace
