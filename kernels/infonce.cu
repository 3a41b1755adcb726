// InfoNCE on the candidates where they lie.
//   candidates [rows, count]: rows of targets, the true one first; -1 for a skipped prediction
//   slopes [rows, count]: the loss's derivative by each score

// A prediction's candidates start at `firsts` in `sets`, or are -1 if that is.
KERNEL spread_candidates(const int* sets, const int* firsts, int n, int count, int* candidates) {
    FOR_GRID(i, n) candidates[i] = firsts[i / count] < 0 ? -1 : sets[firsts[i / count] + i % count];
}

// A warp to a prediction. Lane j keeps scores j, j + WARP and so on.
KERNEL info_nce(const float* predictions, const float* targets, const int* candidates, int rows, int count, int width,
                float* slopes, float* losses, float* hits) {
    wide row = WARP_INDEX;
    if (row >= rows) return;
    int lane = threadIdx.x % WARP;
    if (candidates[row * count] < 0) {
        if (lane == 0) losses[row] = hits[row] = 0;
        return;
    }
    float* scores = slopes + row * count;
    float truth = 0, rival = MINUS_INFINITY;
    for (int j = 0; j < count; j++) {
        float score = warp_dot(predictions + row * width, targets + (wide)candidates[row * count + j] * width, width);
        if (j % WARP == lane) scores[j] = score;
        if (j == 0) truth = score; else rival = Max::of(rival, score);
    }
    float max = Max::of(truth, rival), total = 0;
    FOR_WARP(j, count) total += expf(scores[j] - max);
    total = across_warp<Sum>(total);
    FOR_WARP(j, count) scores[j] = expf(scores[j] - max) / total - (j == 0);
    if (lane == 0) {
        losses[row] = logf(total) + (max - truth);
        hits[row] = truth > rival;
    }
}

KERNEL info_nce_to_predictions(const float* d_losses, const float* slopes, const float* targets, const int* candidates,
                               int rows, int count, int width, float* d_predictions) {
    FOR_GRID(i, (wide)rows * width) {
        wide row = i / width;
        float sum = 0;
        for (wide j = row * count; j < (row + 1) * count && candidates[j] >= 0; j++) {
            sum += slopes[j] * targets[(wide)candidates[j] * width + i % width];
        }
        d_predictions[i] = sum * d_losses[row];
    }
}

// `starts` and `members` list each target's places among the candidates.
KERNEL info_nce_to_targets(const float* d_losses, const float* slopes, const float* predictions, const int* starts,
                           const int* members, int targets, int count, int width, float* d_targets) {
    FOR_GRID(i, (wide)targets * width) {
        float sum = d_targets[i];
        for (int m = starts[i / width]; m < starts[i / width + 1]; m++) {
            wide row = members[m] / count;
            sum += d_losses[row] * slopes[members[m]] * predictions[row * width + i % width];
        }
        d_targets[i] = sum;
    }
}
