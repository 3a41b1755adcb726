// Copies blocks of a product's operands into the layouts that the tile reads. Both are made of words: a word is one
// float32, or in the bfloat16 variant two consecutive terms of a sum.
#pragma once

#include "vectors.h"

namespace {

#ifdef BFLOAT16
constexpr int TERMS_PER_WORD = 2;
#else
constexpr int TERMS_PER_WORD = 1;
#endif

// The tile's 6 × 2 sums fill AVX2's 16 registers, and its 6 × 4 the 32 of the others.
constexpr int TILE_ROWS = 6;
constexpr int TILE_VECTORS = LANES == 8 ? 2 : 4;
constexpr int PANEL = TILE_VECTORS * LANES;  // the tile's columns

// The limits of one call. NativeBlock.java has the same.
constexpr int MAX_ROWS = 1032;
constexpr int MAX_COLUMNS = 2048;
constexpr int MAX_WORDS = 512;
constexpr int TABLE = 2048;  // entries in a table of rows

// Rows that lie anywhere, or as Strassen's products need them, the sums of two such sets of rows.
struct Operand {
    const float* array;
    const float* spare;  // holds the rows whose offsets are complemented
    const int* offsets;  // [2, TABLE]
    int sign;            // of the second set, or 0 if there is none

    INLINE const float* row(int i) const { return offsets[i] >= 0 ? array + offsets[i] : spare + ~offsets[i]; }
};

// One row of an operand, from a column on.
template <bool SUM>
struct Row {
    const float *first, *second;
    float sign;

    Row() = default;
    INLINE Row(const Operand& x, int i, int column)
        : first(x.row(i) + column), second(SUM ? x.row(TABLE + i) + column : nullptr), sign(x.sign) {}

    // The vector at element i, with zeros from element n on.
    INLINE Vec read(int i, int n) const {
        return i + LANES <= n ? read(Whole{i}) : i < n ? read(Rest{i, n - i}) : Vec{};
    }

    template <typename Place>
    INLINE Vec read(Place at) const {
        return SUM ? fma(splat(sign), at(second), at(first)) : at(first);
    }

    INLINE void prefetch(int i) const {
        __builtin_prefetch(first + i);
        if (SUM) __builtin_prefetch(second + i);
    }
};

// LANES words, from `word` on, of a row that holds `terms` terms.
template <bool SUM>
INLINE Vec wordsAlong(const Row<SUM>& row, int word, int terms) {
    if (TERMS_PER_WORD == 1) return row.read(word, terms);
    return pairNeighbours(row.read(2 * word, terms), row.read(2 * word + LANES, terms));
}

// The rows that make one word, where each row is a term. Words past the last term repeat it, and are never summed.
template <bool SUM>
struct WordRows {
    Row<SUM> low, high;
    bool paired;

    WordRows() = default;
    INLINE WordRows(const Operand& x, int word, int terms, int column)
        : low(x, lesser(word * TERMS_PER_WORD, terms - 1), column),
          high(x, lesser(word * TERMS_PER_WORD + 1, terms - 1), column),
          paired(word * TERMS_PER_WORD + 1 < terms) {}

    INLINE Vec read(int i, int n) const {
        if (TERMS_PER_WORD == 1) return low.read(i, n);
        return pairUp(low.read(i, n), paired ? high.read(i, n) : Vec{});
    }

    INLINE void prefetch(int i) const {
        low.prefetch(i);
        if (TERMS_PER_WORD == 2) high.prefetch(i);
    }
};

// Words between packed rows of the left operand: an odd number of cache lines, so that they use different sets.
constexpr int leftStride(int words) { return (ceilDiv(words, LINE) | 1) * LINE; }

// a [rows, terms] becomes [rows, leftStride].
template <bool SUM>
void packLeft(const Operand& a, int rows, int terms, float* to) {
    int words = ceilDiv(terms, TERMS_PER_WORD);
    for (int i = 0; i < rows; i++, to += leftStride(words)) {
        Row<SUM> row(a, i, 0), later(a, lesser(i + 4, rows - 1), 0);
        for (int word = 0; word < words; word += LANES) {
            UNROLL for (int part = 0; part < TERMS_PER_WORD; part++) later.prefetch(word * TERMS_PER_WORD + part * LANES);
            store(to + word, wordsAlong(row, word, terms));
        }
    }
}

// a [terms, rows] becomes [rows, leftStride], with room for whole vectors of rows.
template <bool SUM>
void packLeftTransposed(const Operand& a, int rows, int terms, float* to) {
    constexpr int BAND = 256;  // rows at a time, so that the lines being filled stay in the first-level cache
    int words = ceilDiv(terms, TERMS_PER_WORD);
    int stride = leftStride(words);
    for (int band = 0; band < rows; band += BAND) {
        int count = lesser(BAND, rows - band);
        for (int word = 0; word < words; word += LANES) {
            WordRows<SUM> now[LANES], next[LANES];
            for (int w = 0; w < LANES; w++) {
                now[w] = WordRows<SUM>(a, word + w, terms, band);
                next[w] = WordRows<SUM>(a, word + LANES + w, terms, band);
            }
            for (int i = 0; i < count; i += LANES) {
                Vec square[LANES];
                UNROLL for (int w = 0; w < LANES; w++) {
                    next[w].prefetch(i);
                    square[w] = now[w].read(i, count);
                }
                transpose(square);
                UNROLL for (int r = 0; r < LANES; r++) store(to + (band + i + r) * stride + word, square[r]);
            }
        }
    }
}

// Some columns of b [terms, n] become panels [words, PANEL]. The last is padded with zeros to a whole vector.
template <bool SUM>
void packRight(const Operand& b, int column, int columns, int terms, float* to) {
    int words = ceilDiv(terms, TERMS_PER_WORD);
    for (int word = 0; word < words; word++) {
        WordRows<SUM> now(b, word, terms, column), later(b, word + 8, terms, column);
        for (int j = 0; j < columns; j += LANES) {
            later.prefetch(j);
            store(to + (j / PANEL * words + word) * PANEL + j % PANEL, now.read(j, columns));
        }
    }
}

// The same from b [n, terms]. The last panel is padded with copies of the last column.
template <bool SUM>
void packRightTransposed(const Operand& b, int column, int columns, int terms, float* to) {
    int words = ceilDiv(terms, TERMS_PER_WORD);
    for (int j = 0; j < columns; j += LANES) {
        Row<SUM> now[LANES], next[LANES];
        for (int r = 0; r < LANES; r++) {
            now[r] = Row<SUM>(b, column + lesser(j + r, columns - 1), 0);
            next[r] = Row<SUM>(b, column + lesser(j + LANES + r, columns - 1), 0);
        }
        float* panel = to + j / PANEL * words * PANEL + j % PANEL;
        for (int word = 0; word < words; word += LANES) {
            Vec square[LANES];
            UNROLL for (int r = 0; r < LANES; r++) {
                UNROLL for (int part = 0; part < TERMS_PER_WORD; part++) next[r].prefetch(word * TERMS_PER_WORD + part * LANES);
                square[r] = wordsAlong(now[r], word, terms);
            }
            transpose(square);
            UNROLL for (int w = 0; w < LANES; w++) {
                if (word + w < words) store(panel + (word + w) * PANEL, square[w]);
            }
        }
    }
}

}  // namespace
