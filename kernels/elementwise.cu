// Functions of single elements. The codes are the ordinals of Unary.java and Binary.java.

KERNEL fill(float* y, int n, float value) {
    FOR_GRID(i, n) y[i] = value;
}

KERNEL affine(const float* x, float scale, float shift, float* y, int n) {
    FOR_GRID(i, n) y[i] = x[i] * scale + shift;
}

__device__ inline float unary_of(int op, float x) {
    switch (op) {
        case 0: return expf(x);
        case 1: return logf(x);
        case 2: return sqrtf(x);
        case 3: return tanhf(x);
        case 4: return sigmoid(x);
        case 5: return x <= 0 ? 0 : x;
        default: return fabsf(x);
    }
}

KERNEL unary(int op, const float* x, float* y, int n) {
    FOR_GRID(i, n) y[i] = unary_of(op, x[i]);
}

__device__ inline float binary_of(int op, float a, float b) {
    switch (op) {
        case 0: return a + b;
        case 1: return a - b;
        case 2: return a * b;
        case 3: return a / b;
        case 4: return b > 0 ? a : 0;
        default: return a;
    }
}

KERNEL binary(int op, const float* a, int stride_a, const float* b, int stride_b, float* y, int n) {
    FOR_GRID(i, n) y[i] = binary_of(op, a[i * stride_a], b[i * stride_b]);
}

KERNEL binary_broadcast(int op, const float* a, const float* b, float* y, int n,
                        const int* axes,  // [rank, the size and the two strides]
                        int rank) {
    FOR_GRID(i, n) {
        wide at_a = 0, at_b = 0;
        int rest = (int)i;
        for (int axis = rank - 1; axis >= 0; axis--) {
            wide position = rest % axes[3 * axis];
            rest /= axes[3 * axis];
            at_a += position * axes[3 * axis + 1];
            at_b += position * axes[3 * axis + 2];
        }
        y[i] = binary_of(op, a[at_a], b[at_b]);
    }
}

KERNEL dropout(const float* x, float* y,  // [rows, width]
               const int* row_keys, int rows, int width, int threshold, float scale) {
    FOR_GRID(i, (wide)rows * width) y[i] = dropout_draw(row_keys[i / width], (int)(i % width)) >= threshold ? x[i] * scale : 0;
}
