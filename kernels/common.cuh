// What every kernel shares. NVRTC has no standard headers, so nothing here or in the kernels includes one.
//
// A block has BLOCK threads. Sizes fit an int, and their products need not, so offsets are `wide`. No kernel adds
// floats atomically: each sum has a fixed order, and the same call gives the same bits.

typedef long long wide;

#define BLOCK 256
#define WARP 32
#define WARPS (BLOCK / WARP)
#define KERNEL extern "C" __global__ void __launch_bounds__(BLOCK, 2)
#define MINUS_INFINITY __int_as_float(0xff800000)

// Each i of [0, n) goes to one thread of the grid, and neighbours to neighbours.
#define FOR_GRID(i, n) for (wide i = (wide)blockIdx.x * BLOCK + threadIdx.x; i < (n); i += (wide)gridDim.x * BLOCK)
// The same within a block, and within a warp.
#define FOR_BLOCK(i, n) for (int i = threadIdx.x; i < (n); i += BLOCK)
#define FOR_WARP(i, n) for (int i = threadIdx.x % WARP; i < (n); i += WARP)
// For a kernel that gives each row a warp.
#define WARP_INDEX ((wide)blockIdx.x * WARPS + threadIdx.x / WARP)

// The last row of a table whose first column is at most `key`, or row 0. That column ascends.
__device__ inline int find(const int* table, int columns, int rows, wide key) {
    int low = 0, high = rows;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        if (table[middle * columns] <= key) low = middle; else high = middle;
    }
    return low;
}

// A number of 64 bits in two columns of a table, the low half first.
__device__ inline wide wide_at(const int* halves) { return (wide)((unsigned long long)halves[1] << 32 | (unsigned)halves[0]); }

struct Sum {
    __device__ static float none() { return 0; }
    __device__ static float of(float a, float b) { return a + b; }
};

struct Max {
    __device__ static float none() { return MINUS_INFINITY; }
    __device__ static float of(float a, float b) { return a > b || a != a ? a : b; }  // keeps NaN
};

// Every lane must call it, and every lane gets the result.
template <typename Op>
__device__ inline float across_warp(float value) {
    for (int distance = WARP / 2; distance > 0; distance /= 2) {
        value = Op::of(value, __shfl_xor_sync(0xffffffffu, value, distance));
    }
    return value;
}

// Combines the threads that have the same lane in each warp. Every thread must call it.
template <typename Op>
__device__ inline float down_block(float value) {
    __shared__ float values[BLOCK];
    values[threadIdx.x] = value;
    __syncthreads();
    float result = Op::none();
    for (int warp = 0; warp < WARPS; warp++) result = Op::of(result, values[warp * WARP + threadIdx.x % WARP]);
    __syncthreads();  // before the next call writes
    return result;
}

template <typename Op>
__device__ inline float across_block(float value) {
    return down_block<Op>(across_warp<Op>(value));
}

__device__ inline float warp_dot(const float* a, const float* b, int n) {
    float sum = 0;
    FOR_WARP(i, n) sum += a[i] * b[i];
    return across_warp<Sum>(sum);
}

// The logarithm of the sum of exp(x), as the maximum and the rest, which must not be rounded together.
__device__ inline void block_log_sum_exp(const float* x, int n, float& max, float& rest) {
    max = MINUS_INFINITY;
    FOR_BLOCK(i, n) max = Max::of(max, x[i]);
    max = across_block<Max>(max);
    float sum = 0;
    FOR_BLOCK(i, n) sum += expf(x[i] - max);
    rest = logf(across_block<Sum>(sum));
}

__device__ inline float sigmoid(float x) { return 1 / (1 + expf(-x)); }

// As DropoutMask.draw.
__device__ inline int dropout_draw(int row_key, int column) {
    unsigned h = (unsigned)row_key + (unsigned)column * 0x9E3779B9u;
    h = (h ^ h >> 16) * 0x85EBCA6Bu;
    h = (h ^ h >> 13) * 0xC2B2AE35u;
    return (int)((h ^ h >> 16) >> 8);
}
