// What the driver and a compiled module say to each other. It includes nothing, so that kernels see no headers.
#pragma once

namespace host_cuda {

struct Dim {
    unsigned x, y, z;
};

// The state of the thread that is running.
struct Running {
    Dim thread, block, threads, blocks;
    void (*barrier)();
    float (*exchange)(float value, int lane);
};

// A module exports one as NAME_entry for each kernel. An argument has 4 or 8 bytes, and only pointers have 8.
struct Entry {
    int arguments;
    const int* sizes;
    int max_threads;
    void (*call)(Running* running, void** arguments);
};

// Runs a grid with a fiber for each thread. False if threads wait for each other in vain.
bool run_grid(const Entry& entry, void** arguments, Dim blocks, Dim threads);

}  // namespace host_cuda
