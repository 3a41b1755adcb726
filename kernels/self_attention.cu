// Multi-head self-attention over ragged sequences, as Heads.java lays it out. A block takes one head and SIDE frames of
// one sequence, and meets the other frames SIDE at a time, so no score outlives its square. The forward pass keeps only
// the logarithm of each softmax's divisor. In a square, a thread has one column, its lane, and OWN_ROWS rows.
//   squares [squares, the sequence's first row, its length, the square's first frame]
//   x [rows, 3, heads, size], y [rows, heads, size], totals and means [rows, heads]

#define SIDE WARP
#define OWN_ROWS (SIDE / WARPS)
#define LANE ((int)threadIdx.x % WARP)
#define FOR_OWN(r, row) for (int r = 0, row = threadIdx.x / WARP; r < OWN_ROWS; r++, row += WARPS)
#define HEADS const int* squares, int heads, int size, int behind, int ahead, int reach, const float* distance, const int* row_keys, int threshold, float kept

typedef float Square[SIDE][SIDE + 1];  // the spare column spreads a column over the banks

// What a block works on.
struct Head {
    wide start;
    int length, first, index, count, size;

    __device__ Head(const int* squares, int heads, int head_size)
        : start(squares[blockIdx.x / heads * 3]), length(squares[blockIdx.x / heads * 3 + 1]),
          first(squares[blockIdx.x / heads * 3 + 2]), index(blockIdx.x % heads), count(heads), size(head_size) {}

    // Where a frame's vector starts in an array with `parts` to a row: x has queries, keys and values.
    __device__ wide at(int frame, int part, int parts) const { return (((start + frame) * parts + part) * count + index) * size; }
    __device__ wide slot(int frame) const { return (start + frame) * count + index; }
    __device__ int earliest(int back) const { return first > back ? first - back : 0; }
    __device__ int end(int on) const { return first + min(length - first, SIDE + on); }

    // Elements [element, element + SIDE) of the vectors of SIDE frames, and zeros past either end.
    __device__ void load(Square to, const float* array, int frame, int part, int parts, int element) const {
        FOR_OWN(r, row) {
            bool inside = frame + row < length && element + LANE < size;
            to[row][LANE] = inside ? array[at(frame + row, part, parts) + element + LANE] : 0;
        }
    }

    // The products of this block's vectors in a, as rows, with those in b from the frame `other` on, as columns.
    __device__ void dots(const float* a, int a_part, int a_parts, const float* b, int b_part, int b_parts, int other,
                         float* products) const {
        __shared__ Square left, right;
        FOR_OWN(r, row) products[r] = 0;
#pragma unroll 1
        for (int element = 0; element < size; element += SIDE) {
            load(left, a, first, a_part, a_parts, element);
            load(right, b, other, b_part, b_parts, element);
            __syncthreads();
#pragma unroll 2  // any more, here or around it, spills registers on sm_120
            for (int k = 0; k < SIDE; k++) {
                FOR_OWN(r, row) products[r] += left[row][k] * right[LANE][k];
            }
            __syncthreads();
        }
    }

    // Each of this block's vectors in `to` becomes its `carried` times itself, plus its row of `factors` times the
    // vectors in `from` of the frames from `other` on. Where `carried` is 0 it may hold garbage.
    __device__ void gather(const float* factors, const float* from, int from_part, int from_parts, int other,
                           const float* carried, float* to, int to_part, int to_parts) const {
        __shared__ Square weights, vectors;
        FOR_OWN(r, row) weights[row][LANE] = factors[r];
#pragma unroll 1
        for (int element = 0; element < size; element += SIDE) {
            load(vectors, from, other, from_part, from_parts, element);
            __syncthreads();
            FOR_OWN(r, row) {
                if (first + row >= length || element + LANE >= size) continue;
                float* place = to + at(first + row, to_part, to_parts) + element + LANE;
                float sum = carried[r] == 0 ? 0 : carried[r] * *place;
#pragma unroll 2  // any more, here or around it, spills registers on sm_120
                for (int k = 0; k < SIDE; k++) sum += weights[row][k] * vectors[k][LANE];
                *place = sum;
            }
            __syncthreads();
        }
    }

    __device__ bool sees(int frame, int other, int behind, int ahead) const {
        return frame < length && other < length && frame - other <= behind && other - frame <= ahead;
    }

    // What dropout multiplies a weight by.
    __device__ float gain(const int* row_keys, int frame, int other, int threshold, float kept) const {
        return dropout_draw(row_keys[start + frame], index * length + other) >= threshold ? kept : 0;
    }
};

__device__ inline int bias_of(int offset, int reach) { return offset < -reach ? 0 : reach + min(offset, reach); }

// The softmax is taken as the squares come: y is at all times the weighted mean of the values so far.
KERNEL self_attend(HEADS, const float* x, float* y, float* totals) {
    Head head(squares, heads, size);
    float scale = 1 / sqrtf(size), top[OWN_ROWS], sum[OWN_ROWS], weights[OWN_ROWS], carried[OWN_ROWS];
    FOR_OWN(r, row) top[r] = -3e38f, sum[r] = 0;
    for (int other = head.earliest(behind); other < head.end(ahead); other += SIDE) {
        head.dots(x, 0, 3, x, 1, 3, other, weights);
        FOR_OWN(r, row) {
            int frame = head.first + row, seen = other + LANE;
            bool visible = head.sees(frame, seen, behind, ahead);
            float score = visible ? weights[r] * scale + distance[bias_of(seen - frame, reach)] : MINUS_INFINITY;
            float higher = Max::of(top[r], across_warp<Max>(score));
            float old = sum[r] * expf(top[r] - higher), fresh = expf(score - higher);
            top[r] = higher;
            sum[r] = old + across_warp<Sum>(fresh);
            carried[r] = old == 0 ? 0 : old / sum[r];
            weights[r] = visible ? fresh / sum[r] * head.gain(row_keys, frame, seen, threshold, kept) : 0;
        }
        head.gather(weights, x, 2, 3, other, carried, y, 0, 1);
    }
    FOR_OWN(r, row) {
        if (LANE == 0 && head.first + row < head.length) totals[head.slot(head.first + row)] = top[r] + logf(sum[r]);
    }
}

// Adds a square of the scores' gradients, whose first row and column are `offset` apart, to the biases' gradients.
__device__ inline void add_diagonals(const float* d_scores, int offset, int reach, int biases, float* d_distance) {
    __shared__ Square square;
    __shared__ float diagonals[2 * SIDE - 1];
    FOR_OWN(r, row) square[row][LANE] = d_scores[r];
    __syncthreads();
    FOR_BLOCK(d, 2 * SIDE - 1) {
        float sum = 0;
        for (int row = 0, column = d - (SIDE - 1); row < SIDE; row++, column++) {
            if (column >= 0 && column < SIDE) sum += square[row][column];
        }
        diagonals[d] = sum;
    }
    __syncthreads();
    for (int d = 0; threadIdx.x == 0 && d < 2 * SIDE - 1; d++) {
        int bias = bias_of(offset + d - (SIDE - 1), reach);
        if (bias < biases) d_distance[bias] += diagonals[d];
    }
}

// The block's frames as those that see. `means` gets each frame's weighted mean of its weights' gradients.
KERNEL self_attend_to_queries(HEADS, const float* x, const float* y, const float* totals, const float* dy, float* means,
                              float* dx, int biases,
                              float* d_distances) {  // [blocks, biases], zeros, to be summed over the blocks
    Head head(squares, heads, size);
    float scale = 1 / sqrtf(size), mean[OWN_ROWS], scores[OWN_ROWS], gradients[OWN_ROWS], carried[OWN_ROWS];
    FOR_OWN(r, row) {
        int frame = min(head.first + row, head.length - 1);
        mean[r] = warp_dot(y + head.at(frame, 0, 1), dy + head.at(frame, 0, 1), size);
        if (LANE == 0 && frame == head.first + row) means[head.slot(frame)] = mean[r];
        carried[r] = 0;
    }
    for (int other = head.earliest(behind); other < head.end(ahead); other += SIDE) {
        head.dots(x, 0, 3, x, 1, 3, other, scores);
        head.dots(dy, 0, 1, x, 2, 3, other, gradients);
        FOR_OWN(r, row) {
            int frame = head.first + row, seen = other + LANE;
            if (head.sees(frame, seen, behind, ahead)) {
                float weight = expf(scores[r] * scale + distance[bias_of(seen - frame, reach)] - totals[head.slot(frame)]);
                gradients[r] = weight * (gradients[r] * head.gain(row_keys, frame, seen, threshold, kept) - mean[r]);
            } else {
                gradients[r] = 0;
            }
        }
        add_diagonals(gradients, other - head.first, reach, biases, d_distances + (wide)blockIdx.x * biases);
        FOR_OWN(r, row) gradients[r] *= scale;
        head.gather(gradients, x, 1, 3, other, carried, dx, 0, 3);
        FOR_OWN(r, row) carried[r] = 1;
    }
}

// The block's frames as those that are seen.
KERNEL self_attend_to_keys(HEADS, const float* x, const float* totals, const float* dy, const float* means, float* dx) {
    Head head(squares, heads, size);
    float scale = 1 / sqrtf(size), weights[OWN_ROWS], gradients[OWN_ROWS], carried[OWN_ROWS];
    FOR_OWN(r, row) carried[r] = 0;
    for (int other = head.earliest(ahead); other < head.end(behind); other += SIDE) {
        head.dots(x, 1, 3, x, 0, 3, other, weights);
        head.dots(x, 2, 3, dy, 0, 1, other, gradients);
        FOR_OWN(r, row) {
            int frame = other + LANE, seen = head.first + row;
            if (head.sees(frame, seen, behind, ahead)) {
                float weight = expf(weights[r] * scale + distance[bias_of(seen - frame, reach)] - totals[head.slot(frame)]);
                float gain = head.gain(row_keys, frame, seen, threshold, kept);
                gradients[r] = weight * (gradients[r] * gain - means[head.slot(frame)]) * scale;
                weights[r] = weight * gain;
            } else {
                gradients[r] = weights[r] = 0;
            }
        }
        head.gather(gradients, x, 0, 3, other, carried, dx, 1, 3);
        head.gather(weights, dy, 0, 1, other, carried, dx, 2, 3);
        FOR_OWN(r, row) carried[r] = 1;
    }
}
