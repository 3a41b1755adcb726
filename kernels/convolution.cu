// A strided convolution is a matrix product on its windows. These kernels lay the windows out and fold them back.

// Channels are last, so a window is one run of x with zeros at its ends.
KERNEL unfold(const float* x,      // [frames, channels]
              const int* windows,  // [rows, the frame under tap 0, the first real tap, the tap after the last]
              int rows, int width, int channels,
              float* unfolded) {   // [rows, width, channels]
    int span = width * channels;
    FOR_GRID(i, (wide)rows * span) {
        const int* window = windows + i / span * 3;
        int at = (int)(i % span);
        bool real = at >= window[1] * channels && at < window[2] * channels;
        unfolded[i] = real ? x[(wide)window[0] * channels + at] : 0;
    }
}

// Each element of x collects its gradient from the windows that cover it.
KERNEL fold(const float* d_unfolded,  // [rows, width, channels]
            const int* covers,        // [frames, the first window, its tap on this frame, the number of windows]
            int frames, int width, int stride, int channels,
            float* dx) {              // [frames, channels]
    FOR_GRID(i, (wide)frames * channels) {
        const int* cover = covers + i / channels * 3;
        float sum = 0;
        for (int j = 0; j < cover[2]; j++) {
            sum += d_unfolded[((wide)(cover[0] + j) * width + cover[1] - j * stride) * channels + i % channels];
        }
        dx[i] = sum;
    }
}
