// libcudnn: two-dimensional convolution and its two gradients.

#include <cstring>

#include "cudnn.h"

using namespace host_cuda;

namespace {

enum { FLIPPED, CROSS_CORRELATION };
constexpr size_t WORKSPACE_BYTES = 1000;

struct Convolution {
    int pad[2], stride[2], dilation[2], mode, math;
};

enum class Result { Y, X, W };

int check(const Tensor& x, const Tensor& w, const Convolution& c, const Tensor& y) {
    REQUIRE(x.sizes.size() == 4 && w.sizes.size() == 4 && y.sizes.size() == 4, BAD_PARAM);
    REQUIRE(x.sizes[0] == y.sizes[0] && x.sizes[1] == w.sizes[1] && y.sizes[1] == w.sizes[0], BAD_PARAM);
    for (int i = 0; i < 2; i++) {
        int reach = (w.sizes[2 + i] - 1) * c.dilation[i] + 1;
        REQUIRE(y.sizes[2 + i] == 1 + (x.sizes[2 + i] + 2 * c.pad[i] - reach) / c.stride[i], BAD_PARAM);
    }
    REQUIRE(c.math == FMA_MATH || c.math == DEFAULT_MATH, NOT_SUPPORTED);
    return has_fault("cudnn-declines") ? NOT_SUPPORTED_SHAPE : SUCCESS;
}

// All three are sums of products over the same triples of elements.
void accumulate(Result result, const Tensor& xd, float* x, const Tensor& wd, float* w, const Convolution& c,
                const Tensor& yd, float* y, float alpha) {
    int height = wd.sizes[2], width = wd.sizes[3], dropped = dropped_bits(c.math);
    for (int n = 0; n < yd.sizes[0]; n++)
    for (int p = 0; p < yd.sizes[2]; p++)
    for (int q = 0; q < yd.sizes[3]; q++)
    for (int r = 0; r < height; r++)
    for (int s = 0; s < width; s++) {
        int row = p * c.stride[0] - c.pad[0] + (c.mode == FLIPPED ? height - 1 - r : r) * c.dilation[0];
        int column = q * c.stride[1] - c.pad[1] + (c.mode == FLIPPED ? width - 1 - s : s) * c.dilation[1];
        if (row < 0 || row >= xd.sizes[2] || column < 0 || column >= xd.sizes[3]) continue;
        for (int k = 0; k < wd.sizes[0]; k++)
        for (int channel = 0; channel < wd.sizes[1]; channel++) {
            float &in = x[xd.at(n, channel, row, column)], &tap = w[wd.at(k, channel, r, s)], &out = y[yd.at(n, k, p, q)];
            if (result == Result::Y) out += alpha * rounded(in, dropped) * rounded(tap, dropped);
            if (result == Result::X) in += alpha * rounded(out, dropped) * rounded(tap, dropped);
            if (result == Result::W) tap += alpha * rounded(out, dropped) * rounded(in, dropped);
        }
    }
}

int convolve(Result result, Handle* handle, const float* alpha, const Tensor* xd, float* x, const Tensor* wd, float* w,
             const Convolution* c, void* workspace, size_t bytes, const float* beta, const Tensor* yd, float* y) {
    WITH_ROOM;
    if (int status = check(*xd, *wd, *c, *yd)) return status;
    REQUIRE(on_device(x, xd->elements()) && on_device(w, wd->elements()) && on_device(y, yd->elements()), BAD_PARAM);
    REQUIRE(bytes >= WORKSPACE_BYTES && holds(Space::DEVICE, workspace, bytes), BAD_PARAM);
    REQUIRE(!on_device(alpha, 1) && !on_device(beta, 1), BAD_PARAM);
    float* target = result == Result::Y ? y : result == Result::X ? x : w;
    size_t count = (result == Result::Y ? yd : result == Result::X ? xd : wd)->elements();
    enqueue(handle->stream, [=, xs = *xd, ws = *wd, ys = *yd, shape = *c, scale = *alpha, keep = *beta] {
        std::memset(workspace, 0xFF, bytes);
        for (size_t i = 0; i < count; i++) target[i] = keep == 0 ? 0 : keep * target[i];
        accumulate(result, xs, x, ws, w, shape, ys, y, scale);
    });
    return SUCCESS;
}

}  // namespace

DESCRIPTOR(Convolution, Convolution)

// Of the algorithms, only those that are deterministic and take channels last: implicit GEMM forward, 1 backward.
extern "C" {

int cudnnSetConvolution2dDescriptor(Convolution* c, int pad_h, int pad_w, int u, int v, int dilation_h, int dilation_w,
                                    int mode, int type) {
    REQUIRE(pad_h >= 0 && pad_w >= 0 && u > 0 && v > 0 && dilation_h > 0 && dilation_w > 0, BAD_PARAM);
    REQUIRE((mode == FLIPPED || mode == CROSS_CORRELATION) && type == DATA_FLOAT, BAD_PARAM);
    *c = {{pad_h, pad_w}, {u, v}, {dilation_h, dilation_w}, mode, c->math};
    return SUCCESS;
}

int cudnnSetConvolutionMathType(Convolution* c, int math) {
    c->math = math;
    return SUCCESS;
}

int cudnnGetConvolutionForwardWorkspaceSize(Handle*, Tensor* x, Tensor* w, Convolution* c, Tensor* y, int algorithm, size_t* bytes) {
    *bytes = WORKSPACE_BYTES;
    return algorithm == 0 ? check(*x, *w, *c, *y) : NOT_SUPPORTED;
}

int cudnnGetConvolutionBackwardDataWorkspaceSize(Handle*, Tensor* w, Tensor* dy, Convolution* c, Tensor* dx, int algorithm, size_t* bytes) {
    *bytes = WORKSPACE_BYTES;
    return algorithm == 1 ? check(*dx, *w, *c, *dy) : NOT_SUPPORTED;
}

int cudnnGetConvolutionBackwardFilterWorkspaceSize(Handle*, Tensor* x, Tensor* dy, Convolution* c, Tensor* dw, int algorithm, size_t* bytes) {
    *bytes = WORKSPACE_BYTES;
    return algorithm == 1 ? check(*x, *dw, *c, *dy) : NOT_SUPPORTED;
}

int cudnnConvolutionForward(Handle* handle, float* alpha, Tensor* xd, float* x, Tensor* wd, float* w, Convolution* c,
                            int algorithm, void* workspace, size_t bytes, float* beta, Tensor* yd, float* y) {
    REQUIRE(algorithm == 0, NOT_SUPPORTED);
    return convolve(Result::Y, handle, alpha, xd, x, wd, w, c, workspace, bytes, beta, yd, y);
}

int cudnnConvolutionBackwardData(Handle* handle, float* alpha, Tensor* wd, float* w, Tensor* dyd, float* dy, Convolution* c,
                                 int algorithm, void* workspace, size_t bytes, float* beta, Tensor* dxd, float* dx) {
    REQUIRE(algorithm == 1, NOT_SUPPORTED);
    return convolve(Result::X, handle, alpha, dxd, dx, wd, w, c, workspace, bytes, beta, dyd, dy);
}

int cudnnConvolutionBackwardFilter(Handle* handle, float* alpha, Tensor* xd, float* x, Tensor* dyd, float* dy, Convolution* c,
                                   int algorithm, void* workspace, size_t bytes, float* beta, Tensor* dwd, float* dw) {
    REQUIRE(algorithm == 1, NOT_SUPPORTED);
    return convolve(Result::W, handle, alpha, xd, x, dwd, dw, c, workspace, bytes, beta, dyd, dy);
}
}
