// Matrix products on pairs of bfloat16, for Bfloat16.java. Only `supported` may be called on a processor without
// AVX-512 BF16, so that is the one function that is not compiled for it.

#include <immintrin.h>
#include <jni.h>

#include <algorithm>

#define BF16 __attribute__((target("avx512f,avx512bw,avx512vl,avx512bf16")))
#define NATIVE(name) JNICALL Java_org_neuroengine_engine_internal_cpu_Bfloat16_##name

namespace {

constexpr int LANES = 16;
constexpr int PANEL_WIDTH = 2 * LANES;
constexpr int TILE_ROWS = 12;  // 24 sums hide the instruction's latency

// A Java array, held in place for the length of a call.
template <typename T>
class Pinned {
  public:
    Pinned(JNIEnv* env, jarray array)
        : env(env), array(array), data(array ? static_cast<T*>(env->GetPrimitiveArrayCritical(array, nullptr)) : nullptr) {}
    Pinned(const Pinned&) = delete;
    ~Pinned() {
        if (data) env->ReleasePrimitiveArrayCritical(array, data, 0);
    }
    operator T*() const { return data; }

  private:
    JNIEnv* env;
    jarray array;
    T* data;
};

BF16 inline __mmask16 first(int count) { return count >= LANES ? 0xFFFF : count <= 0 ? 0 : (1 << count) - 1; }

BF16 inline __m512i round(__m512 low, __m512 high) { return (__m512i)_mm512_cvtne2ps_pbh(high, low); }

// The first `rows` rows and `columns` columns of c = start + a · b, where start is c itself if `firstRow` is null.
template <int ROWS>
BF16 void tile(const float* a, int stride, const float* b, int pairs, const float* firstRow, float* c, const jint* cRows,
               int rows, int columns) {
    __m512 left[ROWS], right[ROWS];
#pragma GCC unroll 12
    for (int i = 0; i < ROWS; i++) {
        left[i] = right[i] = _mm512_setzero_ps();
        const float* next = c + cRows[std::min(i, rows - 1)];
        __builtin_prefetch(next, 1);
        __builtin_prefetch(next + LANES, 1);
    }
    for (int k = 0; k < pairs; k++) {
        __m512bh b0 = (__m512bh)_mm512_loadu_si512(b + k * PANEL_WIDTH);
        __m512bh b1 = (__m512bh)_mm512_loadu_si512(b + k * PANEL_WIDTH + LANES);
#pragma GCC unroll 12
        for (int i = 0; i < ROWS; i++) {
            __m512bh pair = (__m512bh)_mm512_set1_ps(a[i * stride + k]);
            left[i] = _mm512_dpbf16_ps(left[i], pair, b0);
            right[i] = _mm512_dpbf16_ps(right[i], pair, b1);
        }
    }
    __mmask16 low = first(columns), high = first(columns - LANES);
#pragma GCC unroll 12
    for (int i = 0; i < ROWS; i++) {
        if (i < rows) {
            float* to = c + cRows[i];
            const float* start = firstRow ? firstRow : to;
            _mm512_mask_storeu_ps(to, low, _mm512_add_ps(left[i], _mm512_maskz_loadu_ps(low, start)));
            _mm512_mask_storeu_ps(to + LANES, high, _mm512_add_ps(right[i], _mm512_maskz_loadu_ps(high, start + LANES)));
        }
    }
}

}  // namespace

extern "C" {

JNIEXPORT jboolean NATIVE(supported)(JNIEnv*, jclass) {
    return __builtin_cpu_supports("avx512bf16") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
}

BF16 JNIEXPORT void NATIVE(pairLeft)(JNIEnv* env, jclass, jfloatArray block, jint rows, jint terms, jint stride) {
    Pinned<float> values(env, block);
    for (int i = 0; i < rows; i++) {
        float* row = values + i * stride;
        for (int k = 0; k < terms; k += 2 * LANES) {
            __m512 low = _mm512_maskz_loadu_ps(first(terms - k), row + k);
            __m512 high = _mm512_maskz_loadu_ps(first(terms - k - LANES), row + k + LANES);
            _mm512_storeu_si512(row + k / 2, round(low, high));
        }
    }
}

BF16 JNIEXPORT void NATIVE(pairRight)(JNIEnv* env, jclass, jfloatArray block, jint start, jint columns, jint terms) {
    Pinned<float> values(env, block);
    // Word j of the upper term goes next to word j of the lower one.
    __m512i lane = _mm512_set_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
    __m512i zip = _mm512_or_si512(lane, _mm512_slli_epi32(_mm512_add_epi32(lane, _mm512_set1_epi32(LANES)), 16));
    for (int j = 0; j < columns; j += PANEL_WIDTH) {
        float* panel = values + start + j * terms;
        for (int k = 0; k < terms; k += 2) {
            for (int half = 0; half < PANEL_WIDTH; half += LANES) {
                __m512 low = _mm512_loadu_ps(panel + k * PANEL_WIDTH + half);
                __m512 high = _mm512_maskz_loadu_ps(k + 1 < terms ? 0xFFFF : 0, panel + (k + 1) * PANEL_WIDTH + half);
                _mm512_storeu_si512(panel + k / 2 * PANEL_WIDTH + half, _mm512_permutexvar_epi16(zip, round(low, high)));
            }
        }
    }
}

// The left block has room for whole tiles, and what lies past its last row is computed but never stored.
BF16 JNIEXPORT void NATIVE(multiply)(JNIEnv* env, jclass, jfloatArray left, jint rows, jint terms, jint stride,
                                     jfloatArray right, jint start, jint columns, jfloatArray firstRow,
                                     jfloatArray result, jintArray resultRows) {
    Pinned<float> a(env, left), b(env, right), bias(env, firstRow), c(env, result);
    Pinned<jint> cRows(env, resultRows);
    for (int i = 0; i < rows; i += TILE_ROWS) {
        auto kernel = rows - i > TILE_ROWS / 2 ? tile<TILE_ROWS> : tile<TILE_ROWS / 2>;
        for (int j = 0; j < columns; j += PANEL_WIDTH) {
            kernel(a + i * stride, stride, b + start + j * terms, (terms + 1) / 2, firstRow ? bias + j : nullptr, c + j,
                   cRows + i, rows - i, columns - j);
        }
    }
}
}
