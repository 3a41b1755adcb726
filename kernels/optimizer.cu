// Updates of weights in place. AdamStep.java has the formula; a share is 1 - beta.

KERNEL adam(const float* gradient, float* first, float* second, float* weights, int n, float share1, float share2,
            float step_size, float root_scale, float epsilon, float shrink) {
    FOR_GRID(i, n) {
        float g = gradient[i];
        float m = first[i] += share1 * (g - first[i]);
        float v = second[i] += share2 * (g * g - second[i]);
        weights[i] = weights[i] * shrink - step_size * m / (sqrtf(v) * root_scale + epsilon);
    }
}

KERNEL blend(const float* x, float share, float* average, int n) {
    FOR_GRID(i, n) average[i] += share * (x[i] - average[i]);
}
