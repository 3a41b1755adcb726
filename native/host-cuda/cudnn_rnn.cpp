// libcudnn: one LSTM or GRU layer through the _v8 calls, on packed sequences.
//
// Linear layers 0 to 3 of an LSTM read the input and 4 to 7 the state, for the input, forget, new and output gates.
// Those of a GRU are 0 to 2 and 3 to 5, for the reset, update and new gates. Each is a row-major [hidden, its input]
// and a bias. The weight space is opaque, so here they lie in reverse order with gaps between them.

#include <algorithm>
#include <cmath>
#include <cstring>

#include "cudnn.h"

using namespace host_cuda;

namespace {

enum { LSTM = 2, GRU = 3, DOUBLE_BIAS = 2, SEQ_MAJOR_PACKED = 1, TRAINING = 1, WGRAD_ADD = 0 };
constexpr size_t WORKSPACE_BYTES = 2000;

struct Dropout {
    bool set;
};

struct Rnn {
    int cell, directions, inputs, hidden, dropped;

    float times(float a, float b) const { return rounded(a, dropped) * rounded(b, dropped); }
    int gates() const { return cell == LSTM ? 4 : 3; }
    int columns(int id) const { return id < gates() ? inputs : hidden; }
    size_t slot() const { return size_t(hidden) * (std::max(inputs, hidden) + 1) + 3; }
    size_t floats() const { return slot() * directions * 2 * gates(); }
    size_t bias(int direction, int id) const { return floats() - slot() * (direction * 2 * gates() + id + 1); }
    size_t matrix(int direction, int id) const { return bias(direction, id) + hidden + 1; }
    // For each row and direction: the linear layers' outputs or their gradients, then h and c before the step.
    size_t saved() const { return size_t(2 * gates() + 2) * hidden; }
};

struct Data {
    int width;
    std::vector<int> lengths;

    size_t row(int step, int sequence) const {
        size_t before = 0;
        for (int length : lengths) before += std::min(length, step);
        return before + sequence;
    }
    size_t rows() const { return row(lengths[0], 0); }
};

float sigmoid(float x) { return 1 / (1 + std::exp(-x)); }

// The cell on unit j of a saved row: replaces h and c with the new state, or with the gradients of the old.
void cell(const Rnn& rnn, float* saved, int j, float& h, float& c, bool backward) {
    auto at = [&](int id) -> float& { return saved[id * rnn.hidden + j]; };
    if (rnn.cell == LSTM) {
        float i = sigmoid(at(0) + at(4)), f = sigmoid(at(1) + at(5)), g = std::tanh(at(2) + at(6)), o = sigmoid(at(3) + at(7));
        float next = f * at(9) + i * g, squashed = std::tanh(next), dc = c + h * o * (1 - squashed * squashed);
        if (!backward) return void((c = next, h = o * squashed));
        at(0) = at(4) = dc * g * i * (1 - i);
        at(1) = at(5) = dc * at(9) * f * (1 - f);
        at(2) = at(6) = dc * i * (1 - g * g);
        at(3) = at(7) = h * squashed * o * (1 - o);
        c = dc * f, h = 0;
    } else {
        float r = sigmoid(at(0) + at(3)), z = sigmoid(at(1) + at(4)), n = std::tanh(at(2) + r * at(5));
        if (!backward) return void(h = (1 - z) * n + z * at(6));
        at(2) = h * (1 - z) * (1 - n * n);
        at(0) = at(3) = at(2) * at(5) * r * (1 - r);
        at(1) = at(4) = h * (at(6) - n) * z * (1 - z);
        at(5) = at(2) * r;
        h *= z;
    }
}

// Takes each sequence and direction through its rows, from the state (hx, cx) to (hy, cy). Null is zeros, or unwanted.
template <typename Step>
void sweep(const Rnn& rnn, const Data& data, bool backward, const float* hx, const float* cx, float* hy, float* cy, Step step) {
    for (int d = 0; d < rnn.directions; d++) {
        for (size_t b = 0; b < data.lengths.size(); b++) {
            size_t at = (d * data.lengths.size() + b) * rnn.hidden;
            std::vector<float> h(rnn.hidden), c(rnn.hidden);
            if (hx) std::copy_n(hx + at, rnn.hidden, h.begin());
            if (cx) std::copy_n(cx + at, rnn.hidden, c.begin());
            for (int t = 0, length = data.lengths[b]; t < length; t++) step(d, data.row((d == 1) != backward ? length - 1 - t : t, b), h, c);
            if (hy) std::copy(h.begin(), h.end(), hy + at);
            if (cy) std::copy(c.begin(), c.end(), cy + at);
        }
    }
}

size_t reserve_bytes(const Rnn& rnn, const Data& x) { return (x.rows() * rnn.directions * rnn.saved() + 1) * sizeof(float); }

struct Spaces {
    size_t weight_bytes;
    float* weights;
    size_t work_bytes;
    void* work;
    size_t reserve_bytes;
    float* reserve;
};

int check(const Rnn& rnn, const int* lengths, const Data& xd, const float* x, const Data& yd, const float* y,
          const Tensor& state, std::initializer_list<const float*> states, const Spaces& s) {
    int batch = xd.lengths.size();
    REQUIRE(xd.lengths == yd.lengths && xd.width == rnn.inputs && yd.width == rnn.directions * rnn.hidden, BAD_PARAM);
    REQUIRE(on_device(lengths, batch) && on_device(x, xd.rows() * xd.width) && on_device(y, yd.rows() * yd.width), BAD_PARAM);
    REQUIRE((state.sizes == std::vector{rnn.directions, batch, rnn.hidden}), BAD_PARAM);
    REQUIRE((state.strides == std::vector{batch * rnn.hidden, rnn.hidden, 1}), BAD_PARAM);
    for (const float* part : states) REQUIRE(!part || on_device(part, state.elements()), BAD_PARAM);
    REQUIRE(s.weight_bytes >= rnn.floats() * sizeof(float) && holds(Space::DEVICE, s.weights, s.weight_bytes), BAD_PARAM);
    REQUIRE(s.work_bytes >= WORKSPACE_BYTES && holds(Space::DEVICE, s.work, s.work_bytes), BAD_PARAM);
    REQUIRE(s.reserve_bytes >= reserve_bytes(rnn, xd) && holds(Space::DEVICE, s.reserve, s.reserve_bytes), BAD_PARAM);
    return SUCCESS;
}

// The device's copy of the lengths must be right when the work runs, and the three calls must come in order.
bool enter(int phase, const int* lengths, const Data& x, float* reserve) {
    bool valid = std::equal(x.lengths.begin(), x.lengths.end(), lengths) && (phase == 1 || reserve[0] == phase - 1);
    reserve[0] = phase;
    if (!valid) fault = LAUNCH_FAILED;
    return valid;
}

}  // namespace

DESCRIPTOR(RNN, Rnn)
DESCRIPTOR(RNNData, Data)
DESCRIPTOR(Dropout, Dropout)

extern "C" {

int cudnnSetDropoutDescriptor(Dropout* dropout, Handle* handle, float rate, void*, size_t, unsigned long long) {
    REQUIRE(handle && rate == 0, NOT_SUPPORTED);
    dropout->set = true;
    return SUCCESS;
}

int cudnnSetRNNDescriptor_v8(Rnn* rnn, int algorithm, int cell, int bias, int bidirectional, int input_mode, int type,
                             int precision, int math, int inputs, int hidden, int projection, int layers, Dropout* dropout, unsigned) {
    REQUIRE(inputs > 0 && hidden > 0 && (bidirectional == 0 || bidirectional == 1) && dropout && dropout->set, BAD_PARAM);
    REQUIRE(algorithm == 0 && (cell == LSTM || cell == GRU) && bias == DOUBLE_BIAS && input_mode == 0, NOT_SUPPORTED);
    REQUIRE(type == DATA_FLOAT && precision == DATA_FLOAT && projection == hidden && layers == 1, NOT_SUPPORTED);
    REQUIRE(math == FMA_MATH || math == DEFAULT_MATH, NOT_SUPPORTED);
    *rnn = {cell, 1 + bidirectional, inputs, hidden, dropped_bits(math)};
    return SUCCESS;
}

// These lengths are on the host.
int cudnnSetRNNDataDescriptor(Data* data, int type, int layout, int longest, int batch, int width, const int* lengths, void*) {
    LOCKED;
    REQUIRE(type == DATA_FLOAT && layout == SEQ_MAJOR_PACKED && longest <= 65535, NOT_SUPPORTED);
    REQUIRE(batch > 0 && width > 0 && !on_device(lengths, 1), BAD_PARAM);
    REQUIRE(std::is_sorted(lengths, lengths + batch, std::greater<>()) && lengths[0] == longest && lengths[batch - 1] > 0, BAD_PARAM);
    *data = {width, {lengths, lengths + batch}};
    return SUCCESS;
}

int cudnnGetRNNWeightSpaceSize(Handle*, Rnn* rnn, size_t* bytes) {
    *bytes = rnn->floats() * sizeof(float);
    return SUCCESS;
}

int cudnnGetRNNTempSpaceSizes(Handle*, Rnn* rnn, int mode, Data* x, size_t* work, size_t* reserve) {
    *work = WORKSPACE_BYTES;
    *reserve = mode == TRAINING ? reserve_bytes(*rnn, *x) : 0;
    return has_fault("cudnn-declines") ? NOT_SUPPORTED_SHAPE : SUCCESS;
}

int cudnnGetRNNWeightParams(Handle* handle, Rnn* rnn, int direction, size_t bytes, float* weights, int id, Tensor* matrix,
                            float** matrix_start, Tensor* bias, float** bias_start) {
    ON_HANDLE;
    REQUIRE(direction >= 0 && direction < rnn->directions && id >= 0 && id < 2 * rnn->gates(), BAD_PARAM);
    REQUIRE(bytes >= rnn->floats() * sizeof(float) && matrix && bias, BAD_PARAM);
    *matrix = {{1, rnn->hidden, rnn->columns(id)}, {rnn->hidden * rnn->columns(id), rnn->columns(id), 1}};
    *bias = {{1, rnn->hidden, 1}, {rnn->hidden, 1, 1}};
    *matrix_start = weights + rnn->matrix(direction, id);
    *bias_start = weights + rnn->bias(direction, id);
    return SUCCESS;
}

int cudnnRNNForward(Handle* handle, Rnn* layer, int mode, int* lengths, Data* xd, float* x, Data* yd, float* y, Tensor* hd,
                    float* hx, float* hy, Tensor* cd, float* cx, float* cy, size_t weight_bytes, float* w, size_t work_bytes,
                    void* work, size_t reserved, float* reserve) {
    WITH_ROOM;
    REQUIRE(mode == TRAINING && (layer->cell == GRU || cd->sizes == hd->sizes), NOT_SUPPORTED);
    Spaces spaces{weight_bytes, w, work_bytes, work, reserved, reserve};
    if (int status = check(*layer, lengths, *xd, x, *yd, y, *hd, {hx, hy, cx, cy}, spaces)) return status;
    enqueue(handle->stream, [=, rnn = *layer, data = *xd] {
        if (!enter(1, lengths, data, reserve)) return;
        sweep(rnn, data, false, hx, cx, hy, cy, [&](int d, size_t row, std::vector<float>& h, std::vector<float>& c) {
            float* saved = reserve + 1 + (row * rnn.directions + d) * rnn.saved();
            std::copy(c.begin(), c.end(), std::copy(h.begin(), h.end(), saved + 2 * rnn.gates() * rnn.hidden));
            for (int id = 0; id < 2 * rnn.gates(); id++) {
                const float* in = id < rnn.gates() ? x + row * rnn.inputs : h.data();
                for (int j = 0, n = rnn.columns(id); j < rnn.hidden; j++) {
                    float sum = w[rnn.bias(d, id) + j];
                    const float* weights = w + rnn.matrix(d, id) + j * n;
                    for (int k = 0; k < n; k++) sum += rnn.times(weights[k], in[k]);
                    saved[id * rnn.hidden + j] = sum;
                }
            }
            for (int j = 0; j < rnn.hidden; j++) cell(rnn, saved, j, h[j], c[j], false);
            std::copy(h.begin(), h.end(), y + (row * rnn.directions + d) * rnn.hidden);
        });
    });
    return SUCCESS;
}

int cudnnRNNBackwardData_v8(Handle* handle, Rnn* layer, int* lengths, Data* yd, float* y, float* dy, Data* xd, float* dx,
                            Tensor* hd, float* hx, float* dhy, float* dhx, Tensor*, float* cx, float* dcy, float* dcx,
                            size_t weight_bytes, float* w, size_t work_bytes, void* work, size_t reserved, float* reserve) {
    WITH_ROOM;
    REQUIRE(on_device(dy, yd->rows() * yd->width), BAD_PARAM);
    Spaces spaces{weight_bytes, w, work_bytes, work, reserved, reserve};
    if (int status = check(*layer, lengths, *xd, dx, *yd, y, *hd, {hx, dhy, dhx, cx, dcy, dcx}, spaces)) return status;
    enqueue(handle->stream, [=, rnn = *layer, data = *xd] {
        if (!enter(2, lengths, data, reserve)) return;
        std::fill_n(dx, data.rows() * rnn.inputs, 0);
        sweep(rnn, data, true, dhy, dcy, dhx, dcx, [&](int d, size_t row, std::vector<float>& dh, std::vector<float>& dc) {
            float* saved = reserve + 1 + (row * rnn.directions + d) * rnn.saved();
            for (int j = 0; j < rnn.hidden; j++) cell(rnn, saved, j, dh[j] += dy[(row * rnn.directions + d) * rnn.hidden + j], dc[j], true);
            for (int id = 0; id < 2 * rnn.gates(); id++) {
                float* d_in = id < rnn.gates() ? dx + row * rnn.inputs : dh.data();
                for (int j = 0, n = rnn.columns(id); j < rnn.hidden; j++) {
                    const float* weights = w + rnn.matrix(d, id) + j * n;
                    for (int k = 0; k < n; k++) d_in[k] += rnn.times(weights[k], saved[id * rnn.hidden + j]);
                }
            }
        });
    });
    return SUCCESS;
}

// It only adds: the caller must have zeroed dw.
int cudnnRNNBackwardWeights_v8(Handle* handle, Rnn* layer, int mode, int* lengths, Data* xd, float* x, Tensor* hd, float* hx,
                               Data* yd, float* y, size_t weight_bytes, float* dw, size_t work_bytes, void* work,
                               size_t reserved, float* reserve) {
    WITH_ROOM;
    REQUIRE(mode == WGRAD_ADD, NOT_SUPPORTED);
    if (int status = check(*layer, lengths, *xd, x, *yd, y, *hd, {hx}, {weight_bytes, dw, work_bytes, work, reserved, reserve})) return status;
    enqueue(handle->stream, [=, rnn = *layer, data = *xd] {
        if (!enter(3, lengths, data, reserve)) return;
        sweep(rnn, data, false, hx, nullptr, nullptr, nullptr, [&](int d, size_t row, std::vector<float>& h, std::vector<float>&) {
            const float* saved = reserve + 1 + (row * rnn.directions + d) * rnn.saved();
            for (int id = 0; id < 2 * rnn.gates(); id++) {
                const float* in = id < rnn.gates() ? x + row * rnn.inputs : h.data();
                for (int j = 0, n = rnn.columns(id); j < rnn.hidden; j++) {
                    dw[rnn.bias(d, id) + j] += saved[id * rnn.hidden + j];
                    float* d_weights = dw + rnn.matrix(d, id) + j * n;
                    for (int k = 0; k < n; k++) d_weights[k] += rnn.times(saved[id * rnn.hidden + j], in[k]);
                }
            }
            std::copy_n(y + (row * rnn.directions + d) * rnn.hidden, rnn.hidden, h.begin());
        });
    });
    return SUCCESS;
}
}
