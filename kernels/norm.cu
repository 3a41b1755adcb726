// Normalisations of x [rows, channels], each with its activation.

// A warp to a row. ELU follows unless `elu` is 0.
KERNEL layer_norm(int elu, const float* x, const float* gain, const float* shift, int rows, int channels, float epsilon,
                  float* moments,  // [rows, the mean and 1 / the deviation]
                  float* y) {
    wide row = (wide)blockIdx.x * WARPS + threadIdx.x / WARP;
    if (row >= rows) return;
    const float* in = x + row * channels;
    float mean = 0, squares = 0;
    FOR_WARP(c, channels) mean += in[c];
    mean = across_warp<Sum>(mean) / channels;
    FOR_WARP(c, channels) squares += (in[c] - mean) * (in[c] - mean);
    float inverse = 1 / sqrtf(across_warp<Sum>(squares) / channels + epsilon);
    FOR_WARP(c, channels) {
        float z = (in[c] - mean) * inverse * gain[c] + shift[c];
        y[row * channels + c] = !elu || z > 0 ? z : expm1f(z);
    }
    if (threadIdx.x % WARP == 0) moments[2 * row] = mean, moments[2 * row + 1] = inverse;
}

__device__ inline float before_elu(int elu, float y, float dy) { return !elu || y > 0 ? dy : dy * (y + 1); }

KERNEL layer_norm_to_input(int elu, const float* x, const float* gain, const float* moments, const float* y, const float* dy,
                           int rows, int channels, float* dx) {
    wide row = (wide)blockIdx.x * WARPS + threadIdx.x / WARP, at = row * channels;
    if (row >= rows) return;
    float mean = moments[2 * row], inverse = moments[2 * row + 1], level = 0, tilt = 0;
    FOR_WARP(c, channels) {
        float g = dx[at + c] = before_elu(elu, y[at + c], dy[at + c]) * gain[c];
        level += g;
        tilt += g * (x[at + c] - mean) * inverse;
    }
    level = across_warp<Sum>(level) / channels;
    tilt = across_warp<Sum>(tilt) / channels;
    FOR_WARP(c, channels) dx[at + c] = (dx[at + c] - level - (x[at + c] - mean) * inverse * tilt) * inverse;
}

// The gradients of the gain and the shift from each `piece` rows, as [pieces, channels].
KERNEL layer_norm_to_affine(int elu, const float* x, const float* moments, const float* y, const float* dy, int rows,
                            int channels, int piece, float* d_gains, float* d_shifts) {
    FOR_GRID(i, (wide)((rows - 1) / piece + 1) * channels) {
        float d_gain = 0, d_shift = 0;
        for (wide row = i / channels * piece; row < rows && row < (i / channels + 1) * piece; row++) {
            wide at = row * channels + i % channels;
            float g = before_elu(elu, y[at], dy[at]);
            d_shift += g;
            d_gain += g * (x[at] - moments[2 * row]) * moments[2 * row + 1];
        }
        d_gains[i] = d_gain;
        d_shifts[i] = d_shift;
    }
}

// A block takes WARP channels, and its warps share the rows.
#define FOR_ROWS(i) \
    for (wide i = (wide)(threadIdx.x / WARP) * channels + c; c < channels && i < (wide)rows * channels; i += (wide)WARPS * channels)

KERNEL batch_norm(const float* x, const float* gain, const float* shift, int rows, int channels, float epsilon,
                  float slope, float* means, float* variances, float* y) {
    int c = blockIdx.x * WARP + threadIdx.x % WARP;
    float mean = 0, variance = 0;
    FOR_ROWS(i) mean += x[i];
    mean = down_block<Sum>(mean) / rows;
    FOR_ROWS(i) variance += (x[i] - mean) * (x[i] - mean);
    variance = down_block<Sum>(variance) / rows;
    if (threadIdx.x < WARP && c < channels) means[c] = mean, variances[c] = variance;
    FOR_ROWS(i) {
        float z = (x[i] - mean) * gain[c] / sqrtf(variance + epsilon) + shift[c];
        y[i] = z > 0 ? z : z * slope;
    }
}

KERNEL batch_norm_backward(const float* x, const float* gain, const float* y, const float* dy, int rows, int channels,
                           float epsilon, float slope, const float* means, const float* variances, float* dx,
                           float* d_gains, float* d_shifts) {
    int c = blockIdx.x * WARP + threadIdx.x % WARP;
    float mean = c < channels ? means[c] : 0, inverse = c < channels ? 1 / sqrtf(variances[c] + epsilon) : 0;
    float d_gain = 0, d_shift = 0;
    FOR_ROWS(i) {
        float g = dx[i] = y[i] > 0 ? dy[i] : dy[i] * slope;
        d_shift += g;
        d_gain += g * (x[i] - mean) * inverse;
    }
    d_gain = down_block<Sum>(d_gain);
    d_shift = down_block<Sum>(d_shift);
    if (threadIdx.x < WARP && c < channels) d_gains[c] = d_gain, d_shifts[c] = d_shift;
    FOR_ROWS(i) dx[i] = (dx[i] - (d_shift + (x[i] - mean) * inverse * d_gain) / rows) * inverse * gain[c];
}
