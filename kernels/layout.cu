// Moving rows and rectangles. A stride is the distance between rows.

KERNEL copy(int rows, int width, const float* from, int from_stride, float* to, int to_stride) {
    FOR_GRID(i, (wide)rows * width) to[i / width * to_stride + i % width] = from[i / width * from_stride + i % width];
}

// A block turns a square through shared memory, so that both its reads and its writes run along rows.
KERNEL transpose(int rows, int columns, const float* from, int from_stride,  // [rows, columns]
                 float* to, int to_stride,                                   // [columns, rows]
                 int add) {
    __shared__ float square[WARP][WARP + 1];  // the spare column spreads a column over all banks
    int across = (columns + WARP - 1) / WARP;
    int top = blockIdx.x / across * WARP, left = blockIdx.x % across * WARP;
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
