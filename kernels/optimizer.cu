// Changes to all of a model's tensors at once, in place. A block takes a chunk of one tensor.
//   tensors [count, the first chunk, the size, and the address of each array in two halves]

#define CHUNK (16 * BLOCK)

template <int ARRAYS>
struct Chunk {
    float* array[ARRAYS];
    int size;

    __device__ Chunk(const int* tensors, int count) {
        const int* tensor = tensors + (2 + 2 * ARRAYS) * find(tensors, 2 + 2 * ARRAYS, count, blockIdx.x);
        int start = ((int)blockIdx.x - tensor[0]) * CHUNK;
        size = min(CHUNK, tensor[1] - start);
#pragma unroll
        for (int k = 0; k < ARRAYS; k++) array[k] = (float*)wide_at(tensor + 2 + 2 * k) + start;
    }
};

// AdamStep.java has the formula; a share is 1 - beta.
KERNEL adam(const int* tensors, int count, float share1, float share2, float step_size, float root_scale, float epsilon,
            float shrink) {
    Chunk<4> chunk(tensors, count);
    float *gradient = chunk.array[0], *first = chunk.array[1], *second = chunk.array[2], *weights = chunk.array[3];
    FOR_BLOCK(i, chunk.size) {
        float g = gradient[i];
        float m = first[i] += share1 * (g - first[i]);
        float v = second[i] += share2 * (g * g - second[i]);
        weights[i] = weights[i] * shrink - step_size * m / (sqrtf(v) * root_scale + epsilon);
    }
}

KERNEL blend(const int* tensors, int count, float share) {
    Chunk<2> chunk(tensors, count);
    float *x = chunk.array[0], *average = chunk.array[1];
    FOR_BLOCK(i, chunk.size) average[i] += share * (x[i] - average[i]);
}

KERNEL sum_squares(const int* tensors, int count, float* sums) {  // [chunks]
    Chunk<1> chunk(tensors, count);
    float sum = 0;
    FOR_BLOCK(i, chunk.size) sum += chunk.array[0][i] * chunk.array[0][i];
    sum = across_block<Sum>(sum);
    if (threadIdx.x == 0) sums[blockIdx.x] = sum;
}

KERNEL clip(const int* tensors, int count, const float* squares, float over_max_norm) {
    Chunk<1> chunk(tensors, count);
    float excess = Max::of(sqrtf(*squares) * over_max_norm, 1);
    FOR_BLOCK(i, chunk.size) chunk.array[0][i] /= excess;
}
