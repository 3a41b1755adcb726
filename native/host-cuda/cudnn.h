// What the parts of the stand-in for cuDNN 8 share.
#pragma once

#include <vector>

#include "device.h"

enum { SUCCESS, NOT_INITIALIZED, BAD_PARAM = 3, EXECUTION_FAILED = 8, NOT_SUPPORTED = 9 };
enum { DATA_FLOAT = 0, FMA_MATH = 3 };

struct Handle {
    void* stream = nullptr;
};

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

#define ON_HANDLE \
    LOCKED;       \
    REQUIRE(handle && host_cuda::context_depth > 0 && handle->stream == host_cuda::stream && !host_cuda::fault, EXECUTION_FAILED)

#define DESCRIPTOR(Name, Type)                                                      \
    extern "C" int cudnnCreate##Name##Descriptor(Type** descriptor) {               \
        *descriptor = new Type();                                                   \
        return SUCCESS;                                                             \
    }                                                                               \
    extern "C" int cudnnDestroy##Name##Descriptor(Type* descriptor) {               \
        delete descriptor;                                                          \
        return SUCCESS;                                                             \
    }
