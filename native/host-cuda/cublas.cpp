// libcublas: C = alpha op(A) op(B) + beta C on column-major matrices, with alpha and beta on the host.

#include <algorithm>
#include <vector>

#include "device.h"

using namespace host_cuda;

namespace {

enum { SUCCESS, NOT_INITIALIZED, ALLOC_FAILED = 3, INVALID_VALUE = 7, EXECUTION_FAILED = 13, NOT_SUPPORTED = 15 };
enum { OP_N, OP_T };
enum { R_32F = 0, COMPUTE_32F = 68, COMPUTE_32F_FAST_16BF = 75, COMPUTE_32F_FAST_TF32 = 77, GEMM_DEFAULT = -1 };

struct Handle {
    Stream* stream = nullptr;
};

size_t extent(int rows, int columns, int leading) { return size_t(columns - 1) * leading + rows; }

// `count` matrices that start `step` apart.
bool fit(const float* first, int rows, int columns, int leading, long long step, int count) {
    return leading >= std::max(1, rows) && step >= 0 && on_device(first, (count - 1) * step + extent(rows, columns, leading));
}

// op(X) as a dense column-major matrix.
std::vector<float> operand(const float* x, int op, size_t rows, size_t columns, size_t leading, int dropped) {
    std::vector<float> dense(rows * columns);
    for (size_t j = 0; j < columns; j++) {
        for (size_t i = 0; i < rows; i++) {
            float value = op == OP_N ? x[i + j * leading] : x[j + i * leading];
            dense[i + j * rows] = rounded(value, dropped);
        }
    }
    return dense;
}

}  // namespace

extern "C" {

int cublasCreate_v2(Handle** handle) {
    REQUIRE(context_depth > 0, NOT_INITIALIZED);
    *handle = new Handle;
    return SUCCESS;
}

int cublasDestroy_v2(Handle* handle) {
    delete handle;
    return SUCCESS;
}

int cublasSetStream_v2(Handle* handle, Stream* to) {
    handle->stream = to;
    return SUCCESS;
}

int cublasGetProperty(int type, int* value) {
    REQUIRE(type >= 0 && type <= 2, INVALID_VALUE);
    *value = type == 0 ? MAJOR_VERSION : 0;
    return SUCCESS;
}

// The results must not overlap. Near a full device it fails, and version 13 stands for those that do not say why.
int cublasGemmStridedBatchedEx(Handle* handle, int op_a, int op_b, int m, int n, int k, const float* alpha, const float* a,
                               int type_a, int lda, long long step_a, const float* b, int type_b, int ldb, long long step_b,
                               const float* beta, float* c, int type_c, int ldc, long long step_c, int count, int compute,
                               int algorithm) {
    LOCKED;
    REQUIRE(handle && context_depth > 0 && is_stream(handle->stream) && !fault, EXECUTION_FAILED);
    trace("product", count);
    if (idle) return SUCCESS;
    if (!library_has_room()) return MAJOR_VERSION == 12 ? ALLOC_FAILED : EXECUTION_FAILED;
    REQUIRE(type_a == R_32F && type_b == R_32F && type_c == R_32F && algorithm == GEMM_DEFAULT, NOT_SUPPORTED);
    REQUIRE(compute == COMPUTE_32F || compute == COMPUTE_32F_FAST_16BF || compute == COMPUTE_32F_FAST_TF32, NOT_SUPPORTED);
    REQUIRE((op_a == OP_N || op_a == OP_T) && (op_b == OP_N || op_b == OP_T) && m > 0 && n > 0 && k > 0 && count > 0, INVALID_VALUE);
    REQUIRE(op_a == OP_N ? fit(a, m, k, lda, step_a, count) : fit(a, k, m, lda, step_a, count), INVALID_VALUE);
    REQUIRE(op_b == OP_N ? fit(b, k, n, ldb, step_b, count) : fit(b, n, k, ldb, step_b, count), INVALID_VALUE);
    REQUIRE(fit(c, m, n, ldc, step_c, count) && !on_device(alpha, 1) && !on_device(beta, 1), INVALID_VALUE);
    REQUIRE(count == 1 || size_t(step_c) >= extent(m, n, ldc) || (step_c >= m && step_c * (count - 1) + m <= ldc), INVALID_VALUE);
    int dropped = compute == COMPUTE_32F ? 0 : compute == COMPUTE_32F_FAST_TF32 ? 13 : 16;
    enqueue(handle->stream, [=, scale = *alpha, keep = *beta] {
        for (int product = 0; product < count; product++) {
            std::vector<float> left = operand(a + product * step_a, op_a, m, k, lda, dropped);
            std::vector<float> right = operand(b + product * step_b, op_b, k, n, ldb, dropped);
            for (size_t j = 0; j < size_t(n); j++) {
                std::vector<float> sum(m);
                for (size_t term = 0; term < size_t(k); term++) {
                    for (int i = 0; i < m; i++) sum[i] += left[i + term * m] * right[term + j * k];
                }
                // With beta 0, C need not hold numbers.
                float* column = c + product * step_c + j * ldc;
                for (int i = 0; i < m; i++) column[i] = scale * sum[i] + (keep == 0 ? 0 : keep * column[i]);
            }
        }
    });
    return SUCCESS;
}
}
