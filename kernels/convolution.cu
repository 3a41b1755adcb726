// A strided convolution is a matrix product on its windows. These kernels lay the windows out and fold them back.
// Channels are last, so a window is one run of x with zeros at its ends.

struct Span {
    int first_window, first_frame, windows, frames, padding;
};

#define WINDOWS const int* spans, int sequences, int width, int stride, int channels

// A warp to a window.
KERNEL unfold(const float* x,  // [frames, channels]
              WINDOWS, int rows,
              float* unfolded) {  // [rows, width, channels]
    wide row = WARP_INDEX;
    if (row >= rows) return;
    Span span = ((const Span*)spans)[find(spans, 5, sequences, row)];
    int first = ((int)row - span.first_window) * stride - span.padding;
    int from = first < 0 ? -first * channels : 0, to = min(width, span.frames - first) * channels;
    wide start = (wide)(span.first_frame + first) * channels;
    FOR_WARP(i, width * channels) unfolded[row * width * channels + i] = i >= from && i < to ? x[start + i] : 0;
}

// A warp to a frame, which collects its gradient from the windows that cover it.
KERNEL fold(const float* d_unfolded,  // [rows, width, channels]
            WINDOWS, int frames,
            float* dx) {  // [frames, channels]
    wide frame = WARP_INDEX;
    if (frame >= frames) return;
    Span span = ((const Span*)spans)[find(spans + 1, 5, sequences, frame)];
    int padded = (int)frame - span.first_frame + span.padding;
    int first = padded < width ? 0 : (padded - width) / stride + 1;
    int last = padded < 0 ? -1 : min(span.windows - 1, padded / stride);
    FOR_WARP(c, channels) {
        float sum = 0;
        for (int window = first; window <= last; window++) {
            sum += d_unfolded[((wide)(span.first_window + window) * width + padded - window * stride) * channels + c];
        }
        dx[frame * channels + c] = sum;
    }
}
