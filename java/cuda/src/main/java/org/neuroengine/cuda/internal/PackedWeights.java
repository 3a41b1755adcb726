package org.neuroengine.cuda.internal;

import static org.neuroengine.cuda.internal.Memory.pointer;

import java.util.ArrayList;
import java.util.List;
import jcuda.Pointer;
import jcuda.jcudnn.JCudnn;
import jcuda.jcudnn.cudnnRNNDescriptor;
import jcuda.jcudnn.cudnnTensorDescriptor;
import org.neuroengine.cuda.internal.library.Address;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.Recurrence;
import org.neuroengine.engine.internal.backend.Storage;

/** Each recurrent layer's weights as cuDNN wants them. They are packed again only after they have changed. */
final class PackedWeights {
    private final Gpu gpu;
    private final Kernels kernels;
    private final Dnn dnn;
    private final List<Space> spaces = new ArrayList<>();

    private record Layer(boolean lstm, int inputs, int hidden, int directions) {}

    /** One layer's weight space, and the table of its pieces that {@code exchange_weights} reads. */
    static final class Space {
        final Storage memory;
        final long bytes;
        private final Affine source;
        private final Layer layer;
        private int[] pieces = {};
        private int count;
        private int blocks;
        private boolean fresh;

        private Space(Affine source, Layer layer, Storage memory, long bytes) {
            this.source = source;
            this.layer = layer;
            this.memory = memory;
            this.bytes = bytes;
        }

        int elements() {
            return Kernels.ceilDiv(bytes, Float.BYTES);
        }

        private boolean reads(Storage storage) {
            return source.weight().equals(storage) || source.bias().equals(storage);
        }
    }

    PackedWeights(Gpu gpu, Kernels kernels, Dnn dnn) {
        this.gpu = gpu;
        this.kernels = kernels;
        this.dnn = dnn;
    }

    Space of(Affine weights, Recurrence layout, cudnnRNNDescriptor rnn) {
        Space space = find(weights, layout, rnn);
        if (!space.fresh) {
            exchange(space, weights, space.memory, false);
            space.fresh = true;
        }
        return space;
    }

    /** Adds gradients that are laid out as the space is to ours. */
    void addGradients(Space space, Storage theirs, Affine ours) {
        exchange(space, ours, theirs, true);
    }

    /** Every call that can write to a parameter says so. */
    void changed(Storage storage) {
        for (Space space : spaces) {
            space.fresh &= !space.reads(storage);
        }
    }

    void allChanged() {
        spaces.forEach(space -> space.fresh = false);
    }

    void forget(Storage storage) {
        for (Space space : List.copyOf(spaces)) {
            if (space.reads(storage)) {
                spaces.remove(space);
                gpu.free(space.memory);
            }
        }
    }

    private Space find(Affine weights, Recurrence layout, cudnnRNNDescriptor rnn) {
        Layer layer = new Layer(layout.isLstm(), layout.inputs(), layout.hidden(), layout.directions());
        for (Space space : spaces) {
            if (space.source.equals(weights) && space.layer.equals(layer)) {
                return space;
            }
        }
        forget(weights.weight()); // the pool has given its memory to another layer
        long[] bytes = new long[1];
        dnn.check("cudnnGetRNNWeightSpaceSize", JCudnn.cudnnGetRNNWeightSpaceSize(dnn.handle, rnn, bytes));
        Storage memory = gpu.require(Kernels.ceilDiv(bytes[0], Float.BYTES), "packed weights");
        Space space = new Space(weights, layer, memory, bytes[0]);
        try {
            survey(space, layout, rnn);
        } catch (RuntimeException e) {
            gpu.free(memory);
            throw e;
        }
        kernels.fill(memory, space.elements(), 0);
        spaces.add(space);
        return space;
    }

    /**
     * Asks where each piece lies. cuDNN numbers a matrix [hidden, its input] and a bias for each gate of the input and
     * then of the state. A GRU's are reset, update and candidate.
     */
    private void survey(Space space, Recurrence layout, cudnnRNNDescriptor rnn) {
        int hidden = layout.hidden();
        int fed = layout.gateWidth();
        int gates = fed / hidden;
        boolean gru = !layout.isLstm();
        Table table = new Table(layout.directions() * 4 * gates, 5);
        try (Dnn.Descriptors descriptors = dnn.new Descriptors()) {
            cudnnTensorDescriptor matrixShape = descriptors.tensor();
            cudnnTensorDescriptor biasShape = descriptors.tensor();
            for (int d = 0; d < layout.directions(); d++) {
                for (int id = 0; id < 2 * gates; id++) {
                    Pointer matrix = new Pointer();
                    Pointer bias = new Pointer();
                    dnn.check(
                            "cudnnGetRNNWeightParams",
                            JCudnn.cudnnGetRNNWeightParams(
                                    dnn.handle,
                                    rnn,
                                    d,
                                    space.bytes,
                                    pointer(space.memory),
                                    id,
                                    matrixShape,
                                    matrix,
                                    biasShape,
                                    bias));
                    boolean ofInput = id < gates;
                    int gate = ofInput && gru ? (id + 1) % gates : id % gates;
                    int row = d * (layout.inputs() + hidden) + (ofInput ? 0 : layout.inputs());
                    addPiece(
                            space, table, ofInput ? layout.inputs() : hidden, row * fed + gate * hidden, matrix, false);
                    // Of the state's biases, only that of a GRU's candidate is not redundant.
                    if (ofInput || (gru && gate == 2)) {
                        addPiece(space, table, 1, (4 * d + (ofInput ? gate : 3)) * hidden, bias, true);
                    }
                }
            }
        }
        space.pieces = table.values();
    }

    private static void addPiece(Space space, Table table, int rows, int ours, Pointer theirs, boolean isBias) {
        int offset = Math.toIntExact((Address.of(theirs) - Memory.address(space.memory)) / Float.BYTES);
        table.add(space.blocks, rows, ours, offset, isBias ? 1 : 0);
        space.blocks += Kernels.squares(rows, space.layer.hidden);
        space.count++;
    }

    private void exchange(Space space, Affine ours, Storage theirs, boolean back) {
        Layer layer = space.layer;
        kernels.launch(
                "exchange_weights",
                space.blocks,
                space.pieces,
                space.count,
                layer.hidden,
                (layer.lstm ? 4 : 3) * layer.hidden,
                ours.weight(),
                ours.bias(),
                theirs,
                back ? 1 : 0);
    }
}
