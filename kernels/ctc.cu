// The forward-backward algorithm of the CTC loss: a block to a sequence, and its states across the threads.
// It runs in float64, because a long sequence's logarithms are large and their differences small.
//   spans  [sequences, the first row, the frames, the first state, the states, the first cell of alpha]
//   states each sequence's labels, with blanks before, between and after
//   scores [rows, classes] log-probabilities;  alpha [frames, states] for each sequence

#define NEVER -1e30

struct Trellis {
    wide first_row, first_cell;
    int frames, count;
    const int* labels;

    __device__ Trellis(const int* spans, const int* states) {
        const int* span = spans + 5 * blockIdx.x;
        first_row = span[0], frames = span[1], labels = states + span[2], count = span[3], first_cell = span[4];
    }

    __device__ bool can_skip_to(int s) const { return s >= 2 && s < count && labels[s] != labels[s - 2]; }
};

__device__ inline double log_sum(double a, double b, double c) {
    double max = fmax(a, fmax(b, c));
    return max + log(exp(a - max) + exp(b - max) + exp(c - max));
}

__device__ inline double ctc_total(const Trellis& trellis, const double* alpha) {
    const double* end = alpha + (wide)trellis.frames * trellis.count;
    return log_sum(end[-1], trellis.count > 1 ? end[-2] : NEVER, NEVER);
}

KERNEL ctc(const int* spans, const int* states, const float* scores, int classes, double* alphas, float* losses) {
    Trellis trellis(spans, states);
    int count = trellis.count;
    double* alpha = alphas + trellis.first_cell;
    for (wide t = 0; t < trellis.frames; t++) {
        FOR_BLOCK(s, count) {
            double* cell = alpha + t * count + s;
            double arriving = t == 0 ? (s < 2 ? 0 : NEVER)
                                     : log_sum(cell[-count], s > 0 ? cell[-count - 1] : NEVER,
                                               trellis.can_skip_to(s) ? cell[-count - 2] : NEVER);
            *cell = arriving + scores[(trellis.first_row + t) * classes + trellis.labels[s]];
        }
        __syncthreads();
    }
    if (threadIdx.x == 0) losses[blockIdx.x] = (float)-ctc_total(trellis, alpha);
}

// Turns alpha into the probability of each state, and sums those by class.
KERNEL ctc_backward(const int* spans, const int* states, const float* scores, int classes, double* alphas,
                    double* betas,  // [2, states] for each sequence: of this frame, and of the next
                    const float* d_losses, float* d_scores) {
    Trellis trellis(spans, states);
    int count = trellis.count;
    double* alpha = alphas + trellis.first_cell;
    double* beta = betas + 2 * (trellis.labels - states);
    double total = ctc_total(trellis, alpha);
    __syncthreads();
    for (wide t = trellis.frames - 1; t >= 0; t--) {
        const double* next = beta + (t + 1) % 2 * count;
        wide row = (trellis.first_row + t) * classes;
        FOR_BLOCK(s, count) {
            double leaving = t == trellis.frames - 1
                                 ? (s >= count - 2 ? 0 : NEVER)
                                 : log_sum(next[s], s + 1 < count ? next[s + 1] : NEVER,
                                           trellis.can_skip_to(s + 2) ? next[s + 2] : NEVER);
            alpha[t * count + s] = exp(alpha[t * count + s] + leaving - total);
            beta[t % 2 * count + s] = leaving + scores[row + trellis.labels[s]];
        }
        __syncthreads();
        FOR_BLOCK(c, classes) {
            double sum = 0;
            for (int s = c == 0 ? 0 : 1; s < count; s += 2) sum += trellis.labels[s] == c ? alpha[t * count + s] : 0;
            d_scores[row + c] = (float)-sum * d_losses[blockIdx.x];
        }
    }
}
