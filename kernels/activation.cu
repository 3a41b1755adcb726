// GELU and softsign. The codes are the ordinals of Activation.java, which also has the source of the constants.

// Of the normal distribution: the chance of a number below x, and its density there.
__device__ inline float normal_below(float x, float& density) {
    float t = 1 / (1 + 0.2316419f * fabsf(x));
    float series = 0.319381530f + t * (-0.356563782f + t * (1.781477937f + t * (-1.821255978f + t * 1.330274429f)));
    density = 0.39894228f * expf(-0.5f * x * x);
    float tail = density * series * t;
    return x > 0 ? 1 - tail : tail;
}

KERNEL activate(int function, const float* x, float* y, int n) {
    FOR_GRID(i, n) {
        float density;
        y[i] = function == 0 ? x[i] * normal_below(x[i], density) : x[i] / (1 + fabsf(x[i]));
    }
}

KERNEL activate_backward(int function, const float* x, const float* dy, float* dx, int n) {
    FOR_GRID(i, n) {
        if (function == 0) {
            float density, below = normal_below(x[i], density);
            dx[i] = dy[i] * (below + x[i] * density);
        } else {
            float divisor = 1 + fabsf(x[i]);
            dx[i] = dy[i] / (divisor * divisor);
        }
    }
}
