// The part of CUDA C that the kernels use, for the host's compiler.
#pragma once

#include "launch.h"

#define __global__
#define __device__
#define __shared__ static
#define __launch_bounds__(...)

static host_cuda::Running* host_cuda_running;
#define threadIdx (host_cuda_running->thread)
#define blockIdx (host_cuda_running->block)
#define blockDim (host_cuda_running->threads)
#define gridDim (host_cuda_running->blocks)

extern "C" {
float expf(float), expm1f(float), logf(float), sqrtf(float), tanhf(float), fabsf(float);
double exp(double), log(double), fmax(double, double);
}

inline int min(int a, int b) { return a < b ? a : b; }
inline int atomicAdd(int* address, int value) { return (*address += value) - value; }  // fibers take turns
inline float __int_as_float(unsigned bits) { return __builtin_bit_cast(float, bits); }
static inline void __syncthreads() { host_cuda_running->barrier(); }

static inline float __shfl_xor_sync(unsigned mask, float value, int distance) {
    if (mask != 0xffffffffu) __builtin_trap();
    return host_cuda_running->exchange(value, (threadIdx.x % 32) ^ distance);
}

namespace host_cuda {

template <auto Kernel>
struct Trampoline;

template <typename... Arguments, void (*Kernel)(Arguments...)>
struct Trampoline<Kernel> {
    static constexpr int sizes[] = {sizeof(Arguments)...};

    struct Call {  // braces evaluate their arguments in order
        Call(Arguments... arguments) { Kernel(arguments...); }
    };

    static void call(Running* running, void** arguments) {
        host_cuda_running = running;
        Call{*static_cast<Arguments*>(*arguments++)...};
    }

    static constexpr Entry entry(int max_threads) { return {sizeof...(Arguments), sizes, max_threads, call}; }
};

}  // namespace host_cuda
