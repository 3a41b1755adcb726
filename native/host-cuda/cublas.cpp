// libcublas: C = alpha op(A) op(B) + beta C on column-major matrices, with alpha and beta on the host.

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include "device.h"

using namespace host_cuda;

namespace {

enum { SUCCESS, NOT_INITIALIZED, INVALID_VALUE = 7, EXECUTION_FAILED = 13, NOT_SUPPORTED = 15 };
enum { OP_N, OP_T };
enum { R_32F = 0, COMPUTE_32F = 68, COMPUTE_32F_FAST_16BF = 75, GEMM_DEFAULT = -1 };

struct Handle {
    void* stream = nullptr;
};

float to_bfloat16(float x) {
    uint32_t bits;
    std::memcpy(&bits, &x, sizeof bits);
    bits = x == x ? (bits + 0x7FFF + (bits >> 16 & 1)) & 0xFFFF0000 : bits;
    std::memcpy(&x, &bits, sizeof bits);
    return x;
}

bool fits(const float* matrix, int rows, int columns, int leading) {
    return leading >= std::max(1, rows) && on_device(matrix, size_t(columns - 1) * leading + rows);
}

// op(X) as a dense column-major matrix.
std::vector<float> operand(const float* x, int op, size_t rows, size_t columns, size_t leading, bool rounded) {
    std::vector<float> dense(rows * columns);
    for (size_t j = 0; j < columns; j++) {
        for (size_t i = 0; i < rows; i++) {
            float value = op == OP_N ? x[i + j * leading] : x[j + i * leading];
            dense[i + j * rows] = rounded ? to_bfloat16(value) : value;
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

int cublasSetStream_v2(Handle* handle, void* to) {
    handle->stream = to;
    return SUCCESS;
}

int cublasGemmEx(Handle* handle, int op_a, int op_b, int m, int n, int k, const float* alpha, const float* a,
                 int type_a, int lda, const float* b, int type_b, int ldb, const float* beta, float* c, int type_c,
                 int ldc, int compute, int algorithm) {
    LOCKED;
    REQUIRE(handle && context_depth > 0 && handle->stream == stream && !fault, EXECUTION_FAILED);
    REQUIRE(type_a == R_32F && type_b == R_32F && type_c == R_32F && algorithm == GEMM_DEFAULT, NOT_SUPPORTED);
    REQUIRE(compute == COMPUTE_32F || compute == COMPUTE_32F_FAST_16BF, NOT_SUPPORTED);
    REQUIRE((op_a == OP_N || op_a == OP_T) && (op_b == OP_N || op_b == OP_T) && m > 0 && n > 0 && k > 0, INVALID_VALUE);
    REQUIRE(op_a == OP_N ? fits(a, m, k, lda) : fits(a, k, m, lda), INVALID_VALUE);
    REQUIRE(op_b == OP_N ? fits(b, k, n, ldb) : fits(b, n, k, ldb), INVALID_VALUE);
    REQUIRE(fits(c, m, n, ldc) && !on_device(alpha, 1) && !on_device(beta, 1), INVALID_VALUE);
    enqueue([=, scale = *alpha, keep = *beta] {
        std::vector<float> left = operand(a, op_a, m, k, lda, compute != COMPUTE_32F);
        std::vector<float> right = operand(b, op_b, k, n, ldb, compute != COMPUTE_32F);
        for (size_t j = 0; j < size_t(n); j++) {
            std::vector<float> sum(m);
            for (size_t term = 0; term < size_t(k); term++) {
                for (int i = 0; i < m; i++) sum[i] += left[i + term * m] * right[term + j * k];
            }
            // With beta 0, C need not hold numbers.
            for (int i = 0; i < m; i++) c[i + j * ldc] = scale * sum[i] + (keep == 0 ? 0 : keep * c[i + j * ldc]);
        }
    });
    return SUCCESS;
}

int cublasSgemm_v2(Handle* handle, int op_a, int op_b, int m, int n, int k, const float* alpha, const float* a, int lda,
                   const float* b, int ldb, const float* beta, float* c, int ldc) {
    return cublasGemmEx(handle, op_a, op_b, m, n, k, alpha, a, R_32F, lda, b, R_32F, ldb, beta, c, R_32F, ldc, COMPUTE_32F,
                        GEMM_DEFAULT);
}
}
