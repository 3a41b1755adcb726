// One block of a matrix product, for NativeGemm.java. A part of the right operand is packed into the second-level
// cache, and strips of the left one pass by it, each walking along its rows of the result.
#pragma once

#include "machine.h"
#include "tile.h"

namespace {

enum Start { FROM_ZERO, FROM_BIAS, FROM_RESULT };

// All of a call but its arrays. NativeBlock.java writes it as an array of int.
struct Plan {
    // With a sign, an operand is a sum of two sets of rows, and the product is also added to a second set of the result's.
    struct Rows {
        int offsets[2 * TABLE];
        int sign, transposed;
    };

    int rows, columns, terms;
    int start, biasAt;
    int panelsAt;  // where b's panels start, or -1 if it is not packed
    Rows left, right, result;
};

constexpr int RIGHT_ROOM = 1 << 17;  // words
constexpr int LEFT_ROOM = (MAX_ROWS + LANES) * leftStride(MAX_WORDS);
static_assert((RIGHT_ROOM + LEFT_ROOM) * sizeof(float) <= SCRATCH_BYTES);

const float ZEROS[MAX_COLUMNS] = {};

// What every row starts from, or null for the result itself.
const float* firstRow(const Plan& plan, const float* bias) {
    return plan.start == FROM_RESULT ? nullptr : plan.start == FROM_BIAS ? bias + plan.biasAt : ZEROS;
}

struct Block {
    int rows, words;
    Operand left;
    const float* packedLeft;  // or null, if the left operand is read where it lies
    const float* firstRow;
    float* result;
    const int* resultOffsets;  // [2, TABLE]
    int otherSign;

    INLINE const float* leftRow(int i) const { return packedLeft ? packedLeft + i * leftStride(words) : left.row(i); }

    INLINE Strip strip(int row) const {
        Strip s;
        int rest = rows - row;
        s.rows = rest == 7 || rest == 8 ? 4 : lesser(TILE_ROWS, rest);  // a strip of two would wait for its panels
        s.words = words;
        s.otherSign = otherSign;
        for (int i = 0; i < TILE_ROWS; i++) {
            int r = row + lesser(i, s.rows - 1);
            s.left[i] = leftRow(r);
            s.result[i] = result + resultOffsets[r];
            s.start[i] = firstRow ? firstRow : s.result[i];
            s.other[i] = otherSign ? result + resultOffsets[TABLE + r] : nullptr;
        }
        return s;
    }

    INLINE void wishForStrip(int row, int column, int columns, Wishes& wishes) const {
        int end = lesser(rows, row + TILE_ROWS);
        for (int i = row; i < end; i++) {
            wishes.add(result + resultOffsets[i] + column, columns);
            if (otherSign) wishes.add(result + resultOffsets[TABLE + i] + column, columns);
        }
        for (int i = row; i < end; i++) wishes.add(leftRow(i), words);
    }

    // Columns [column, column + columns) of the result, from their panels.
    void multiply(const float* panels, int column, int columns) const {
        Wishes wishes;
        for (int row = 0; row < rows;) {
            Strip now = strip(row);
            row += now.rows;
            wishes.clear();
            wishForStrip(row, column, columns, wishes);
            for (int j = 0; j < columns; j += PANEL) {
                smallestTile(now, panels + j * words, column + j, lesser(PANEL, columns - j), wishes);
            }
        }
    }
};

void packPanels(const Operand& b, bool transposed, int column, int columns, int terms, float* to) {
    auto plain = b.sign ? packRight<true> : packRight<false>;
    auto turned = b.sign ? packRightTransposed<true> : packRightTransposed<false>;
    (transposed ? turned : plain)(b, column, columns, terms, to);
}

// Null if the tile can read the operand where it lies.
const float* packStrips(const Operand& a, bool transposed, int rows, int terms, float* to) {
    if (!transposed && !a.sign && TERMS_PER_WORD == 1) return nullptr;
    auto plain = a.sign ? packLeft<true> : packLeft<false>;
    auto turned = a.sign ? packLeftTransposed<true> : packLeftTransposed<false>;
    (transposed ? turned : plain)(a, rows, terms, to);
    return to;
}

// Cuts the columns into equal parts whose panels fill at most half of the second-level cache.
int partWidth(int columns, int words) {
    int room = lesser(RIGHT_ROOM, secondLevelCacheBytes() / 2 / sizeof(float));
    int panels = ceilDiv(columns, PANEL);
    return ceilDiv(panels, ceilDiv(panels, greater(1, room / (words * PANEL)))) * PANEL;
}

[[maybe_unused]] int panelWidth() { return PANEL; }

// The first element of an array that starts a cache line, as long as the collector leaves the array where it is.
[[maybe_unused]] int lineStart(const float* array) { return -(uintptr_t)array / sizeof(float) % LINE; }

// Packs b [terms, columns], or its transpose, for many products.
void pack(const int* fields, const float* b, float* to) {
    const Plan& plan = *reinterpret_cast<const Plan*>(fields);
    packPanels({b, nullptr, plan.right.offsets, 0}, plan.right.transposed, 0, plan.columns, plan.terms, to + plan.panelsAt);
}

// c [rows, columns] = start + a · b. False if there is no memory.
bool multiply(const int* fields, const float* a, const float* spare, const float* b, const float* bias, float* c) {
    const Plan& plan = *reinterpret_cast<const Plan*>(fields);
    float* scratch = threadScratch();
    if (!scratch) return false;
    int words = ceilDiv(plan.terms, TERMS_PER_WORD);
    Operand left{a, spare, plan.left.offsets, plan.left.sign};
    Operand right{b, nullptr, plan.right.offsets, plan.right.sign};
    const float* strips = packStrips(left, plan.left.transposed, plan.rows, plan.terms, scratch + RIGHT_ROOM);
    Block block{plan.rows, words, left, strips, firstRow(plan, bias), c, plan.result.offsets, plan.result.sign};
    int width = partWidth(plan.columns, words);
    for (int column = 0; column < plan.columns; column += width) {
        int columns = lesser(width, plan.columns - column);
        if (plan.panelsAt < 0) packPanels(right, plan.right.transposed, column, columns, plan.terms, scratch);
        block.multiply(plan.panelsAt < 0 ? scratch : b + plan.panelsAt + column * words, column, columns);
    }
    return true;
}

// Adds COUNT terms, from `term` on, to the sums of one row.
template <int COUNT>
INLINE void addTerms(const float* a, const Operand& b, int term, int columns, float* sums) {
    Vec factors[COUNT];
    const float* from[COUNT];
    UNROLL for (int t = 0; t < COUNT; t++) {
        factors[t] = splat(a[term + t]);
        from[t] = b.row(term + t);
    }
    sweep(columns, [&](auto at) {
        Vec sum = load(sums + at.index);
        UNROLL for (int t = 0; t < COUNT; t++) {
            __builtin_prefetch(from[t] + at.index + 8 * LINE);
            sum = fma(factors[t], at(from[t]), sum);
        }
        store(sums + at.index, sum);
    });
}

constexpr int STREAMED_ROWS = 2;

// A product of so few rows that b streams past them where it lies. It is in float32, and sums in the tile's order.
[[maybe_unused]] void stream(const int* fields, const float* a, const float* spare, const float* b, const float* bias, float* c) {
    constexpr int GROUP = 4;
    const Plan& plan = *reinterpret_cast<const Plan*>(fields);
    int rows = plan.rows, columns = plan.columns, terms = plan.terms;
    Operand left{a, spare, plan.left.offsets, 0};
    Operand right{b, nullptr, plan.right.offsets, 0};
    alignas(64) float sums[STREAMED_ROWS][MAX_COLUMNS];
    for (int i = 0; i < rows; i++) memset(sums[i], 0, ceilDiv(columns, LANES) * sizeof(Vec));
    int term = 0;
    for (; term + GROUP <= terms; term += GROUP) {
        for (int i = 0; i < rows; i++) addTerms<GROUP>(left.row(i), right, term, columns, sums[i]);
    }
    for (; term < terms; term++) {
        for (int i = 0; i < rows; i++) addTerms<1>(left.row(i), right, term, columns, sums[i]);
    }
    for (int i = 0; i < rows; i++) {
        float* result = c + plan.result.offsets[i];
        const float* first = plan.start == FROM_RESULT ? result : firstRow(plan, bias);
        sweep(columns, [&](auto at) { at.put(result, at(first) + at(sums[i])); });
    }
}

}  // namespace
