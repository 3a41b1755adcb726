// Softmax cross-entropy of logits [rows, classes]. totals [rows, 2] keeps the two parts of each log-sum-exp.

// A block to a row.
KERNEL cross_entropy(const float* logits, const int* labels, int classes, float* totals, float* losses) {
    wide row = blockIdx.x;
    float max, rest;
    block_log_sum_exp(logits + row * classes, classes, max, rest);
    if (threadIdx.x == 0) {
        totals[2 * row] = max;
        totals[2 * row + 1] = rest;
        losses[row] = rest + (max - logits[row * classes + labels[row]]);
    }
}

KERNEL cross_entropy_backward(const float* logits, const int* labels, int rows, int classes, const float* totals,
                              const float* d_losses, float* d_logits) {
    FOR_GRID(i, (wide)rows * classes) {
        wide row = i / classes;
        float probability = expf(logits[i] - totals[2 * row] - totals[2 * row + 1]);
        d_logits[i] = d_losses[row] * (probability - (i % classes == labels[row]));
    }
}
