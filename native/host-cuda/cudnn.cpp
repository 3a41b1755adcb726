// libcudnn: the handle, and the descriptors of tensors and filters.

#include "cudnn.h"

#include <dlfcn.h>

void open_part() {
    const char* name = OLD ? "libcudnn_ops.so.8" : "libcudnn_ops.so.9";
    static const void* part = dlopen(name, RTLD_LAZY);
    if (!part) {
        std::fprintf(stderr, "Unable to load %s\n", name);
        std::abort();
    }
}

DESCRIPTOR(Tensor, Tensor)
DESCRIPTOR(Filter, Tensor)

extern "C" {

size_t cudnnGetVersion() { return OLD ? 8907 : 91002; }

const char* cudnnGetErrorString(int status) {
    if (status == ALLOC_FAILED) return OLD ? "CUDNN_STATUS_ALLOC_FAILED" : "CUDNN_STATUS_INTERNAL_ERROR_DEVICE_ALLOCATION_FAILED";
    if (status == NOT_SUPPORTED || status == NOT_SUPPORTED_SHAPE) return "CUDNN_STATUS_NOT_SUPPORTED";
    return status == BAD_PARAM ? "CUDNN_STATUS_BAD_PARAM" : "CUDNN_STATUS_EXECUTION_FAILED";
}

int cudnnCreate(Handle** handle) {
    REQUIRE(host_cuda::context_depth > 0, NOT_INITIALIZED);
    *handle = new Handle;
    return SUCCESS;
}

int cudnnDestroy(Handle* handle) {
    delete handle;
    return SUCCESS;
}

int cudnnSetStream(Handle* handle, host_cuda::Stream* stream) {
    handle->stream = stream;
    return SUCCESS;
}

int cudnnSetTensor4dDescriptor(Tensor* tensor, int format, int type, int n, int c, int h, int w) {
    constexpr int NCHW = 0, NHWC = 1;
    REQUIRE((format == NCHW || format == NHWC) && type == DATA_FLOAT && n > 0 && c > 0 && h > 0 && w > 0, BAD_PARAM);
    REQUIRE(1.0 * n * c * h * w < 2147483648.0, NOT_SUPPORTED);
    tensor->sizes = {n, c, h, w};
    tensor->strides = format == NCHW ? std::vector{c * h * w, h * w, w, 1} : std::vector{h * w * c, 1, w * c, c};
    return SUCCESS;
}

// Here the type comes before the format.
int cudnnSetFilter4dDescriptor(Tensor* filter, int type, int format, int k, int c, int r, int s) {
    return cudnnSetTensor4dDescriptor(filter, format, type, k, c, r, s);
}

int cudnnSetTensorNdDescriptor(Tensor* tensor, int type, int rank, const int* sizes, const int* strides) {
    REQUIRE(type == DATA_FLOAT && rank >= 3 && rank <= 8, BAD_PARAM);
    for (int i = 0; i < rank; i++) REQUIRE(sizes[i] > 0 && strides[i] > 0, BAD_PARAM);
    *tensor = {{sizes, sizes + rank}, {strides, strides + rank}};
    return SUCCESS;
}
}
