// A vector of LANES floats. This is the only file that names an instruction set: compiled without one, each function
// falls back to plain C++ of the same width, which is how the tests run every width on any processor.
//
// Everything here and in the kernels has internal linkage and uses no template of the standard library that leaves
// code behind, so that the linker cannot hand one variant a function that was compiled for another.
#pragma once

#include <stdint.h>
#include <string.h>

#include <utility>

#if defined(__AVX512F__) && VECTOR_LANES == 16
#define USE_AVX512
#include <immintrin.h>
#elif defined(__AVX2__) && VECTOR_LANES == 8
#define USE_AVX2
#include <immintrin.h>
#elif defined(__aarch64__) && VECTOR_LANES == 4
#define USE_NEON
#include <arm_neon.h>
#endif

#define INLINE inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 16")

namespace {

constexpr int LANES = VECTOR_LANES;
constexpr int LINE = 16;  // floats in a cache line

using Vec = float __attribute__((vector_size(4 * LANES)));
using Ints = int32_t __attribute__((vector_size(4 * LANES)));
using Bits = uint32_t __attribute__((vector_size(4 * LANES)));

constexpr int lesser(int a, int b) { return a < b ? a : b; }
constexpr int greater(int a, int b) { return a > b ? a : b; }
constexpr int ceilDiv(int count, int step) { return (count + step - 1) / step; }

INLINE Vec splat(float x) { return x - Vec{}; }

// 0, 1, 2 and so on.
INLINE Ints laneNumbers() {
    Ints numbers{};
    UNROLL for (int i = 0; i < LANES; i++) numbers[i] = i;
    return numbers;
}

INLINE Vec load(const float* from) {
    Vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void store(float* to, Vec v) { memcpy(to, &v, sizeof v); }

// The first `count` lanes, from 0 to LANES. The others are zero, and their memory is not touched.
INLINE Vec loadFirst(const float* from, int count) {
#if defined(USE_AVX512)
    return _mm512_maskz_loadu_ps((1u << count) - 1, from);
#elif defined(USE_AVX2)
    return _mm256_maskload_ps(from, (__m256i)(laneNumbers() < count));
#else
    Vec v{};
    memcpy(&v, from, count * sizeof(float));
    return v;
#endif
}

INLINE void storeFirst(float* to, Vec v, int count) {
#if defined(USE_AVX512)
    _mm512_mask_storeu_ps(to, (1u << count) - 1, v);
#elif defined(USE_AVX2)
    _mm256_maskstore_ps(to, (__m256i)(laneNumbers() < count), v);
#else
    memcpy(to, &v, count * sizeof(float));
#endif
}

// a · b + c. The compiler is told to fuse nothing by itself, so two loops that are written alike round alike.
INLINE Vec fma(Vec a, Vec b, Vec c) {
#if defined(USE_AVX512)
    return _mm512_fmadd_ps(a, b, c);
#elif defined(USE_AVX2)
    return _mm256_fmadd_ps(a, b, c);
#elif defined(USE_NEON)
    return vfmaq_f32(c, a, b);
#else
    return a * b + c;
#endif
}

INLINE Vec sqrt(Vec v) {
#if defined(USE_AVX512)
    return _mm512_maskz_sqrt_ps(0xFFFF, v);
#elif defined(USE_AVX2)
    return _mm256_sqrt_ps(v);
#elif defined(USE_NEON)
    return vsqrtq_f32(v);
#else
    for (int i = 0; i < LANES; i++) v[i] = __builtin_sqrtf(v[i]);
    return v;
#endif
}

INLINE Vec abs(Vec v) { return (Vec)((Bits)v & 0x7FFFFFFF); }

// These two keep a NaN in v.
INLINE Vec atMost(Vec v, float limit) {
#if defined(USE_AVX512)
    return _mm512_maskz_min_ps(0xFFFF, splat(limit), v);
#elif defined(USE_AVX2)
    return _mm256_min_ps(splat(limit), v);
#else
    return v > limit ? splat(limit) : v;
#endif
}

INLINE Vec atLeast(Vec v, float limit) {
#if defined(USE_AVX512)
    return _mm512_maskz_max_ps(0xFFFF, splat(limit), v);
#elif defined(USE_AVX2)
    return _mm256_max_ps(splat(limit), v);
#else
    return v < limit ? splat(limit) : v;
#endif
}

// Rounds both to bfloat16, to the nearest even, and puts `low` in the lower half of each lane.
INLINE Vec pairUp(Vec low, Vec high) {
#if defined(USE_AVX512) && defined(__AVX512BF16__)
    Bits order = (Bits)laneNumbers() * 0x10001 + (LANES << 16);
    return (Vec)_mm512_permutexvar_epi16((__m512i)order, (__m512i)_mm512_cvtne2ps_pbh(high, low));
#else
    auto rounded = [](Vec v) { return ((Bits)v + 0x7FFF + ((Bits)v >> 16 & 1)) >> 16; };
    return (Vec)(rounded(low) | rounded(high) << 16);
#endif
}

// Rounds 2 · LANES consecutive values to bfloat16, two neighbours to a lane.
INLINE Vec pairNeighbours(Vec first, Vec second) {
#if defined(USE_AVX512) && defined(__AVX512BF16__)
    return (Vec)_mm512_cvtne2ps_pbh(second, first);
#else
    Vec low{}, high{};
    for (int i = 0; i < LANES; i++) {
        Vec from = i < LANES / 2 ? first : second;
        low[i] = from[2 * i % LANES];
        high[i] = from[2 * i % LANES + 1];
    }
    return pairUp(low, high);
#endif
}

// c plus both products of each lane's pairs of bfloat16.
INLINE Vec fmaPairs(Vec a, Vec b, Vec c) {
#if defined(USE_AVX512) && defined(__AVX512BF16__)
    return _mm512_dpbf16_ps(c, (__m512bh)a, (__m512bh)b);
#else
    c = fma((Vec)((Bits)a & 0xFFFF0000), (Vec)((Bits)b & 0xFFFF0000), c);
    return fma((Vec)((Bits)a << 16), (Vec)((Bits)b << 16), c);
#endif
}

// Lane i of the result is lane FROM[i] of a and b laid end to end.
template <int... FROM>
INLINE Vec pick(Vec a, Vec b) {
#ifdef __clang__
    return __builtin_shufflevector(a, b, FROM...);
#else
    return __builtin_shuffle(a, b, Ints{FROM...});
#endif
}

using EachLane = std::make_integer_sequence<int, LANES>;

// Swaps the odd runs of SIZE lanes in a with the even ones in b.
template <int SIZE, int... I>
INLINE void swapRuns(Vec& a, Vec& b, std::integer_sequence<int, I...>) {
    Vec evens = pick<(I & SIZE ? LANES + I - SIZE : I)...>(a, b);
    b = pick<(I & SIZE ? LANES + I : I + SIZE)...>(a, b);
    a = evens;
}

template <int SIZE = LANES / 2>
INLINE void transpose(Vec (&square)[LANES]) {
    UNROLL for (int i = 0; i < LANES; i++) {
        if (!(i & SIZE)) swapRuns<SIZE>(square[i], square[i + SIZE], EachLane{});
    }
    if constexpr (SIZE > 1) transpose<SIZE / 2>(square);
}

// The sum of the lanes, by halves.
template <int SIZE = LANES / 2>
INLINE float total(Vec v) {
    Vec other = v;
    swapRuns<SIZE>(v, other, EachLane{});
    if constexpr (SIZE > 1) return total<SIZE / 2>(v + other);
    return v[0] + other[0];
}

// A place in a row where a whole vector fits.
struct Whole {
    int index;
    INLINE Vec operator()(const float* row) const { return load(row + index); }
    INLINE void put(float* row, Vec v) const { store(row + index, v); }
    INLINE Vec orElse(Vec v, float) const { return v; }
};

// The end of a row, where fewer lanes fit. The others read as zero.
struct Rest {
    int index, count;
    INLINE Vec operator()(const float* row) const { return loadFirst(row + index, count); }
    INLINE void put(float* row, Vec v) const { storeFirst(row + index, v, count); }
    // v, with `filler` in the lanes past the end.
    INLINE Vec orElse(Vec v, float filler) const { return laneNumbers() < count ? v : splat(filler); }
};

// Calls body(at) along rows of n elements: `at(x)` reads a vector of the row x, and `at.put(y, v)` writes one.
template <typename Body>
INLINE void sweep(int n, Body body) {
    int i = 0;
    for (; i + LANES <= n; i += LANES) body(Whole{i});
    if (i < n) body(Rest{i, n - i});
}

}  // namespace
