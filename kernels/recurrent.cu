// One step of the LSTM and GRU cells, for both directions. Recurrent.java has the equations and the gates' order.
//
// The sequences are sorted from longest to shortest, so the `running` ones come first.
//   lanes     [batch, the first row and the length]
//   gates     [directions, rows, 4 hidden]: the inputs' projection; then activated; then the gradient
//   recalled  [directions, batch, gates · hidden]: the state's projection, or its gradient
//   h, c      [directions, batch, hidden]: the state, or its gradient
//   h_before, c_before  [directions, rows, hidden]: the state that each row started from
//   y         [rows, directions, hidden]

#define STEP const int* lanes, int step, int running, int batch, int rows, int hidden, int directions
#define FOR_UNITS(i) FOR_GRID(i, (wide)directions * running * hidden)

// Where one unit of one sequence and direction lies in each array.
struct Unit {
    wide slot, state, saved, gates, y;
    int bias, column;

    __device__ Unit(wide i, STEP) {
        column = (int)(i % hidden);
        int lane = (int)(i / hidden % running), direction = (int)(i / hidden / running);
        wide row = lanes[2 * lane] + (direction == 0 ? step : lanes[2 * lane + 1] - 1 - step);
        slot = (wide)direction * batch + lane;
        state = slot * hidden + column;
        saved = ((wide)direction * rows + row) * hidden + column;
        gates = ((wide)direction * rows + row) * 4 * hidden + column;
        y = (row * directions + direction) * hidden + column;
        bias = direction * 4 * hidden + column;
    }
};

KERNEL lstm_step(STEP, float* gates, const float* recalled, const float* bias, float* h, float* c, float* h_before,
                 float* c_before, float* y) {
    FOR_UNITS(i) {
        Unit at(i, lanes, step, running, batch, rows, hidden, directions);
        float gate[4];
#pragma unroll
        for (int k = 0; k < 4; k++) {
            float sum = gates[at.gates + k * hidden] + recalled[(at.slot * 4 + k) * hidden + at.column] + bias[at.bias + k * hidden];
            gates[at.gates + k * hidden] = gate[k] = k == 2 ? tanhf(sum) : sigmoid(sum);
        }
        h_before[at.saved] = h[at.state];
        c_before[at.saved] = c[at.state];
        float cell = c[at.state] = gate[1] * c[at.state] + gate[0] * gate[2];
        y[at.y] = h[at.state] = gate[3] * tanhf(cell);
    }
}

KERNEL lstm_step_backward(STEP, float* gates, float* d_recalled, float* dh, float* dc, const float* c_before, const float* dy) {
    FOR_UNITS(i) {
        Unit at(i, lanes, step, running, batch, rows, hidden, directions);
        float* gate = gates + at.gates;
        float input = gate[0], forget = gate[hidden], candidate = gate[2 * hidden], output = gate[3 * hidden];
        float squashed = tanhf(forget * c_before[at.saved] + input * candidate);
        float d_output = (dh[at.state] + dy[at.y]) * output;
        float d_cell = dc[at.state] + d_output * (1 - squashed * squashed);
        float* d = d_recalled + at.slot * 4 * hidden + at.column;
        d[0] = gate[0] = d_cell * input * candidate * (1 - input);
        d[hidden] = gate[hidden] = d_cell * forget * c_before[at.saved] * (1 - forget);
        d[2 * hidden] = gate[2 * hidden] = d_cell * input * (1 - candidate * candidate);
        d[3 * hidden] = gate[3 * hidden] = d_output * squashed * (1 - output);
        dc[at.state] = d_cell * forget;
        dh[at.state] = 0;  // all of it goes through the gates
    }
}

KERNEL gru_step(STEP, float* gates, const float* recalled, const float* bias, float* h, float* h_before, float* y) {
    FOR_UNITS(i) {
        Unit at(i, lanes, step, running, batch, rows, hidden, directions);
        float* gate = gates + at.gates;
        const float* r = recalled + at.slot * 3 * hidden + at.column;
        const float* b = bias + at.bias;
        float reset = gate[hidden] = sigmoid(gate[hidden] + r[0] + b[hidden]);
        float update = gate[2 * hidden] = sigmoid(gate[2 * hidden] + r[hidden] + b[2 * hidden]);
        float from_state = gate[3 * hidden] = r[2 * hidden] + b[3 * hidden];
        float candidate = gate[0] = tanhf(gate[0] + b[0] + reset * from_state);
        float before = h_before[at.saved] = h[at.state];
        y[at.y] = h[at.state] = candidate + update * (before - candidate);
    }
}

KERNEL gru_step_backward(STEP, float* gates, float* d_recalled, float* dh, const float* h_before, const float* dy) {
    FOR_UNITS(i) {
        Unit at(i, lanes, step, running, batch, rows, hidden, directions);
        float* gate = gates + at.gates;
        float candidate = gate[0], reset = gate[hidden], update = gate[2 * hidden], from_state = gate[3 * hidden];
        float d_hidden = dh[at.state] + dy[at.y];
        float d_candidate = gate[0] = d_hidden * (1 - update) * (1 - candidate * candidate);
        float* d = d_recalled + at.slot * 3 * hidden + at.column;
        d[0] = gate[hidden] = d_candidate * from_state * reset * (1 - reset);
        d[hidden] = gate[2 * hidden] = d_hidden * (h_before[at.saved] - candidate) * update * (1 - update);
        d[2 * hidden] = gate[3 * hidden] = d_candidate * reset;
        dh[at.state] = d_hidden * update;
    }
}

// A warp to a row. Moves rows into cuDNN's order, which is step by step, or (`back`) out of it.
//   steps [count]: where each step's rows start in that order
KERNEL pack_steps(const int* lanes, const int* steps, int count, int rows, int width, const float* from, float* to, int back) {
    wide packed = WARP_INDEX;
    if (packed >= rows) return;
    int step = find(steps, 1, count, packed);
    wide row = lanes[2 * (packed - steps[step])] + step;
    FOR_WARP(i, width) to[(back ? row : packed) * width + i] = from[(back ? packed : row) * width + i];
}
