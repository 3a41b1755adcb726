// Additive attention over the real frames of ragged sequences.
//   spans [queries, the first frame, the number of frames, the first pair]
//   queries [queries, units], keys [frames, units], values [frames, width], score [units]

// A block to a query, and a warp to each of its scores.
KERNEL attend(const int* spans, int units, int width, const float* queries, const float* keys, const float* values,
              const float* score, float* context, float* weights) {
    wide query = blockIdx.x, first = spans[3 * query];
    int frames = spans[3 * query + 1];
    float* w = weights + spans[3 * query + 2];
    for (int t = threadIdx.x / WARP; t < frames; t += WARPS) {
        float sum = 0;
        FOR_WARP(u, units) sum += score[u] * tanhf(queries[query * units + u] + keys[(first + t) * units + u]);
        sum = across_warp<Sum>(sum);
        if (threadIdx.x % WARP == 0) w[t] = sum;
    }
    __syncthreads();
    float max, rest;
    block_log_sum_exp(w, frames, max, rest);
    FOR_BLOCK(t, frames) w[t] = expf(w[t] - max - rest);
    __syncthreads();
    FOR_BLOCK(j, width) {
        float sum = 0;
        for (int t = 0; t < frames; t++) sum += w[t] * values[(first + t) * width + j];
        context[query * width + j] = sum;
    }
}

// A block takes all the queries of a sequence in turn, so no two blocks add to one frame.
KERNEL attend_backward(const int* spans, const int* starts, const int* members, int units, int width,
                       const float* queries, const float* keys, const float* values, const float* score,
                       const float* weights, const float* d_context,
                       float* d_weights,  // [pairs], scratch
                       float* d_queries, float* d_keys, float* d_values,
                       float* d_scores) {  // [queries, units], to be summed over the queries
    for (int m = starts[blockIdx.x]; m < starts[blockIdx.x + 1]; m++) {
        wide query = members[m], first = spans[3 * query];
        int frames = spans[3 * query + 1];
        const float* w = weights + spans[3 * query + 2];
        float* dw = d_weights + spans[3 * query + 2];
        const float* g = d_context + query * width;
        for (int t = threadIdx.x / WARP; t < frames; t += WARPS) {
            float sum = warp_dot(g, values + (first + t) * width, width);
            if (threadIdx.x % WARP == 0) dw[t] = sum;
            FOR_WARP(j, width) d_values[(first + t) * width + j] += w[t] * g[j];
        }
        __syncthreads();
        float mean = 0;
        FOR_BLOCK(t, frames) mean += w[t] * dw[t];
        mean = across_block<Sum>(mean);
        FOR_BLOCK(u, units) {
            float d_query = 0, d_score = 0;
            for (int t = 0; t < frames; t++) {
                float squashed = tanhf(queries[query * units + u] + keys[(first + t) * units + u]);
                float d = w[t] * (dw[t] - mean);
                float d_sum = d * score[u] * (1 - squashed * squashed);
                d_keys[(first + t) * units + u] += d_sum;
                d_query += d_sum;
                d_score += d * squashed;
            }
            d_queries[query * units + u] += d_query;
            d_scores[query * units + u] = d_score;
        }
    }
}
