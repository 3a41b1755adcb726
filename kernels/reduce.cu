// Sums and maxima of x [outer, size, inner] in pieces of `piece` along size, giving y [outer, pieces, inner].

template <typename Op>
__device__ inline void reduce_run(const float* x, int size, int piece, float* y) {
    int pieces = (size - 1) / piece + 1;
    int from = blockIdx.x % pieces * piece;
    const float* run = x + (wide)(blockIdx.x / pieces) * size + from;
    float result = Op::none();
    FOR_BLOCK(i, min(piece, size - from)) result = Op::of(result, run[i]);
    result = across_block<Op>(result);
    if (threadIdx.x == 0) y[blockIdx.x] = result;
}

// For inner = 1: a block to a piece.
KERNEL reduce_rows(int maximum, const float* x, int size, int piece, float* y) {
    maximum ? reduce_run<Max>(x, size, piece, y) : reduce_run<Sum>(x, size, piece, y);
}

template <typename Op>
__device__ inline void reduce_strip(const float* x, int size, int inner, int piece, float* y) {
    int strips = (inner + WARP - 1) / WARP, pieces = (size - 1) / piece + 1;
    int column = blockIdx.x % strips * WARP + threadIdx.x % WARP;
    wide row = blockIdx.x / strips;  // of y
    int from = (int)(row % pieces) * piece;
    float result = Op::none();
    for (int i = threadIdx.x / WARP; i < min(piece, size - from) && column < inner; i += WARPS) {
        result = Op::of(result, x[(row / pieces * size + from + i) * inner + column]);
    }
    result = down_block<Op>(result);
    if (threadIdx.x < WARP && column < inner) y[row * inner + column] = result;
}

// A block to a piece of WARP columns.
KERNEL reduce_columns(int maximum, const float* x, int size, int inner, int piece, float* y) {
    maximum ? reduce_strip<Max>(x, size, inner, piece, y) : reduce_strip<Sum>(x, size, inner, piece, y);
}
