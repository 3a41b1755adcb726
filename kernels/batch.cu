// Lays series end to end and adds their noise. Assembly.java is the definition, and numbers the draws.

typedef unsigned long long bits64;

__device__ inline bits64 draw(bits64 seed, wide index) {
    bits64 z = seed + (index + 1) * 0x9E3779B97F4A7C15ull;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9ull;
    z = (z ^ z >> 27) * 0x94D049BB133111EBull;
    return z ^ z >> 31;
}

__device__ inline float bell(bits64 z) {
    return ((short)z + (short)(z >> 16) + (short)(z >> 32) + (short)(z >> 48) + 2) * (float)(1.7320508075688772 / 65536);
}

// A warp to a frame. The source may be y itself.
//   series [count, its first row of y, its start in the source and its seed in two halves each, each mask's two ends]
KERNEL assemble(const float* source, const int* series, int count, int masks, int rows, int width, int noisy, float white,
                float offset, float kept_gain, int threshold_low, int threshold_high, float* y) {
    wide row = WARP_INDEX;
    if (row >= rows) return;
    const int* own = series + (5 + 2 * masks) * find(series, 5 + 2 * masks, count, row);
    wide frame = row - own[0];
    const float* x = source + wide_at(own + 1) + frame * width;
    bits64 seed = wide_at(own + 3), threshold = (bits64)threshold_high << 32 | (unsigned)threshold_low;
    bool masked = false;
    for (int m = 0; m < masks; m++) masked |= frame >= own[5 + 2 * m] && frame < own[6 + 2 * m];
    FOR_WARP(c, width) {
        float value = x[c];
        if (noisy) {
            value = value + offset * bell(draw(seed, 2 * c)) + white * bell(draw(seed, (frame + 2) * width + c));
            value *= draw(seed, 2 * c + 1) >> 11 < threshold ? 0 : kept_gain;
        }
        y[row * width + c] = masked ? 0 : value;
    }
}
