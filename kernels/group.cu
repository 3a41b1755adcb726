// Offsets.group on the device, in four launches. Negative keys are in no group. Threads arrive in any order, and the
// last launch puts each group's members in the order of their positions, so the result is always the same.

// `counts` starts as zeros.
KERNEL group_count(const int* keys, int n, int* counts, int* arrivals) {
    FOR_GRID(i, n) {
        if (keys[i] >= 0) arrivals[i] = atomicAdd(counts + keys[i], 1);
    }
}

// One block turns counts into starts, in place.
KERNEL group_starts(int* counts, int n) {
    __shared__ int totals[BLOCK];
    int share = (n + BLOCK - 1) / BLOCK, from = min(n, (int)threadIdx.x * share), to = min(n, from + share);
    int total = 0;
    for (int i = from; i < to; i++) total += counts[i];
    totals[threadIdx.x] = total;
    __syncthreads();
    int start = 0;
    for (int thread = 0; thread < (int)threadIdx.x; thread++) start += totals[thread];
    for (int i = from; i < to; i++) {
        int count = counts[i];
        counts[i] = start;
        start += count;
    }
}

KERNEL group_place(const int* keys, int n, const int* starts, const int* arrivals, int* unordered) {
    FOR_GRID(i, n) {
        if (keys[i] >= 0) unordered[starts[keys[i]] + arrivals[i]] = (int)i;
    }
}

KERNEL group_order(const int* keys, int n, const int* starts, const int* unordered, int* members) {
    FOR_GRID(i, n) {
        if (keys[i] < 0) continue;
        int place = starts[keys[i]];
        for (int m = starts[keys[i]]; m < starts[keys[i] + 1]; m++) place += unordered[m] < i;
        members[place] = (int)i;
    }
}
