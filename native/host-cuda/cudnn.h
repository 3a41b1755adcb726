// What the parts of the stand-in for cuDNN share.
#pragma once

#include <vector>

#include "device.h"

// Version 9 renumbered the statuses, and has several of each kind.
constexpr int SUCCESS = 0;
const bool OLD = MAJOR_VERSION == 8;
const int NOT_INITIALIZED = OLD ? 1 : 1001, ALLOC_FAILED = OLD ? 2 : 4004, BAD_PARAM = OLD ? 3 : 2000;
const int EXECUTION_FAILED = OLD ? 8 : 5000, NOT_SUPPORTED = OLD ? 9 : 3000, NOT_SUPPORTED_SHAPE = OLD ? 9 : 3002;

enum { DATA_FLOAT = 0, DEFAULT_MATH = 0, FMA_MATH = 3 };

struct Handle {
    host_cuda::Stream* stream = nullptr;
};

// The bits that a factor loses. The default math allows TensorFloat-32.
inline int dropped_bits(int math) { return host_cuda::has_fault("cudnn-wrong") ? 22 : math == FMA_MATH ? 0 : 13; }

// As the real library does, this opens a part by name at first use, and ends the process if it cannot.
void open_part();

// A tensor's axes are N, C, H, W and a filter's K, C, R, S, whatever their order in memory.
struct Tensor {
    std::vector<int> sizes, strides;

    size_t elements() const {
        size_t count = !sizes.empty();
        for (int size : sizes) count *= size;
        return count;
    }

    size_t at(size_t n, size_t c, size_t h, size_t w) const {
        return n * strides[0] + c * strides[1] + h * strides[2] + w * strides[3];
    }
};

#define ON_HANDLE                                                                                                              \
    LOCKED;                                                                                                                    \
    open_part();                                                                                                               \
    REQUIRE(handle && host_cuda::context_depth > 0 && host_cuda::is_stream(handle->stream) && !host_cuda::fault, EXECUTION_FAILED)

// For a call that computes.
#define WITH_ROOM \
    ON_HANDLE;    \
    host_cuda::trace("layer", 1); \
    if (!host_cuda::library_has_room()) return ALLOC_FAILED

#define DESCRIPTOR(Name, Type)                                                      \
    extern "C" int cudnnCreate##Name##Descriptor(Type** descriptor) {               \
        *descriptor = new Type();                                                   \
        return SUCCESS;                                                             \
    }                                                                               \
    extern "C" int cudnnDestroy##Name##Descriptor(Type* descriptor) {               \
        delete descriptor;                                                          \
        return SUCCESS;                                                             \
    }
