// Moving rows and rectangles. A stride is the distance between rows.

KERNEL copy(int rows, int width, const float* from, int from_stride, float* to, int to_stride) {
    FOR_GRID(i, (wide)rows * width) to[i / width * to_stride + i % width] = from[i / width * from_stride + i % width];
}

// A block turns one square through shared memory, so that both its reads and its writes run along rows.
__device__ inline void turn(int index, int rows, int columns, const float* from, int from_stride,  // [rows, columns]
                            float* to, int to_stride,                                              // [columns, rows]
                            int add) {
    __shared__ float square[WARP][WARP + 1];  // the spare column spreads a column over all banks
    int across = (columns + WARP - 1) / WARP;
    int top = index / across * WARP, left = index % across * WARP;
    int lane = threadIdx.x % WARP;
    for (int i = threadIdx.x / WARP; i < WARP; i += WARPS) {
        if (top + i < rows && left + lane < columns) square[i][lane] = from[(wide)(top + i) * from_stride + left + lane];
    }
    __syncthreads();
    for (int i = threadIdx.x / WARP; i < WARP; i += WARPS) {
        if (left + i < columns && top + lane < rows) {
            float* target = to + (wide)(left + i) * to_stride + top + lane;
            *target = (add ? *target : 0) + square[lane][i];
        }
    }
}

KERNEL transpose(int rows, int columns, const float* from, float* to) {
    turn(blockIdx.x, rows, columns, from, columns, to, rows, 0);
}

// Copies a recurrent layer's weights to cuDNN's weight space, or (`back`) adds the gradients there to ours.
//   pieces [count, the first block, the rows, the start among ours, that among theirs, whether it is a bias]
// A piece is [rows, hidden] among ours, with rows `stride` apart, and a dense [hidden, rows] among theirs.
KERNEL exchange_weights(const int* pieces, int count, int hidden, int stride, float* weight, float* bias, float* space,
                        int back) {
    const int* piece = pieces + 5 * find(pieces, 5, count, blockIdx.x);
    int index = blockIdx.x - piece[0], rows = piece[1];
    float *ours = (piece[4] ? bias : weight) + piece[2], *theirs = space + piece[3];
    if (back) turn(index, hidden, rows, theirs, rows, ours, stride, 1);
    else turn(index, rows, hidden, ours, stride, theirs, rows, 0);
}

// A warp to a row of y. Rows that are in no run are zeros.
//   runs [count, the first row of y, that of x, the length]
KERNEL gather_runs(const float* x, const int* runs, int count, int rows, int width, float* y) {
    wide row = WARP_INDEX;
    if (row >= rows) return;
    const int* run = runs + 3 * find(runs, 3, count, row);
    wide along = row - run[0];
    FOR_WARP(i, width) y[row * width + i] = along >= 0 && along < run[2] ? x[(run[1] + along) * width + i] : 0;
}

KERNEL gather(const float* x, const int* rows, int count, int width, float* y) {  // y [count, width]
    FOR_GRID(i, (wide)count * width) {
        int row = rows[i / width];
        y[i] = row < 0 ? 0 : x[(wide)row * width + i % width];
    }
}

// Adds to each row of y the rows of x that belong to it, in their order.
KERNEL scatter_add(const float* x, const int* starts, const int* members,  // as in Offsets.Groups
                   float* y, int rows, int width) {
    FOR_GRID(i, (wide)rows * width) {
        float sum = y[i];
        for (int m = starts[i / width]; m < starts[i / width + 1]; m++) sum += x[(wide)members[m] * width + i % width];
        y[i] = sum;
    }
}
