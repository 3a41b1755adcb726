// The mean analytic amplitude of many bands. A thread makes one output of one channel, four bands at a time, from
// taps that its block shares; no band's own output is stored.

#define BAND_GROUP 4
#define TAP_ROWS 128

KERNEL filterbank(const float* x,      // [time, channels]
                  const float* taps,   // [all groups' rows, BAND_GROUP, even and odd], each centre halved
                  const int* starts,   // [groups + 1]: the first row of each group
                  int groups, int radius, int stride, int channels, int outputs,
                  float* y) {          // [outputs, channels]
    __shared__ float shared_taps[TAP_ROWS * BAND_GROUP * 2];
    wide i = (wide)blockIdx.x * BLOCK + threadIdx.x;
    bool real = i < (wide)outputs * channels;
    wide centre = (i / channels * stride + radius) * channels + i % channels;
    float sum = 0;
    for (int group = 0; group < groups; group++) {
        float re[BAND_GROUP] = {}, im[BAND_GROUP] = {};
        int length = starts[group + 1] - starts[group];
        for (int done = 0; done < length; done += TAP_ROWS) {
            int rows = min(TAP_ROWS, length - done);
            __syncthreads();
            FOR_BLOCK(j, rows * BAND_GROUP * 2) shared_taps[j] = taps[(wide)(starts[group] + done) * BAND_GROUP * 2 + j];
            __syncthreads();
            for (int k = 0; k < rows && real; k++) {
                float after = x[centre + (wide)(done + k) * channels], before = x[centre - (wide)(done + k) * channels];
#pragma unroll
                for (int band = 0; band < BAND_GROUP; band++) {
                    re[band] += shared_taps[(k * BAND_GROUP + band) * 2] * (after + before);
                    im[band] += shared_taps[(k * BAND_GROUP + band) * 2 + 1] * (after - before);
                }
            }
        }
#pragma unroll
        for (int band = 0; band < BAND_GROUP; band++) sum += sqrtf(re[band] * re[band] + im[band] * im[band]);
    }
    if (real) y[i] = sum;
}
