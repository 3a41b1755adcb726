// Each row of x [rows, width] becomes a weighted sum of the rows around it in its sequence.
KERNEL smooth(const int* starts,  // of each sequence, and the end of the last
              int sequences, const float* taps, int radius, const float* x, int width, float* y) {
    FOR_GRID(i, (wide)starts[sequences] * width) {
        int row = (int)(i / width), own = find(starts, 1, sequences, row);
        int before = min(radius, row - starts[own]), after = min(radius, starts[own + 1] - 1 - row);
        float sum = 0;
        for (int offset = -before; offset <= after; offset++) sum += taps[radius + offset] * x[i + (wide)offset * width];
        y[i] = sum;
    }
}
