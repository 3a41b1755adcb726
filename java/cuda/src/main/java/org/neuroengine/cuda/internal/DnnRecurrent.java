package org.neuroengine.cuda.internal;

import static org.neuroengine.cuda.internal.Dnn.check;
import static org.neuroengine.cuda.internal.Memory.pointer;

import java.util.List;
import java.util.stream.IntStream;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.jcudnn.JCudnn;
import jcuda.jcudnn.cudnnDirectionMode;
import jcuda.jcudnn.cudnnDropoutDescriptor;
import jcuda.jcudnn.cudnnForwardMode;
import jcuda.jcudnn.cudnnRNNAlgo;
import jcuda.jcudnn.cudnnRNNBiasMode;
import jcuda.jcudnn.cudnnRNNDataDescriptor;
import jcuda.jcudnn.cudnnRNNDataLayout;
import jcuda.jcudnn.cudnnRNNDescriptor;
import jcuda.jcudnn.cudnnRNNInputMode;
import jcuda.jcudnn.cudnnRNNMode;
import jcuda.jcudnn.cudnnTensorDescriptor;
import jcuda.jcudnn.cudnnWgradMode;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Cell;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Recurrence;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Workspace;

/** A recurrent layer on cuDNN. Rows go in and out in its packed order: step by step, the longest sequence first. */
final class DnnRecurrent {
    static final int MAX_STEPS = 65_535;
    private static final int TRAINING = cudnnForwardMode.CUDNN_FWD_MODE_TRAINING;

    private final Kernels kernels;
    private final Dnn dnn;
    private final Recurrence layout;
    private final SortedStates states;
    private final Workspace workspace;
    private final int outputs;
    private final int[] packed; // the row at each place of cuDNN's order
    private final int[] lengths;
    private final long[] weightBytes = new long[1];
    private final long[] workBytes = new long[1];
    private final long[] reserveBytes = new long[1];

    private record Shapes(
            cudnnRNNDescriptor rnn, cudnnRNNDataDescriptor x, cudnnRNNDataDescriptor y, cudnnTensorDescriptor state) {}

    /** What the backward pass needs of the forward one. */
    private record Saved(Storage x, Storage y, List<Storage> initial, Storage weights, Pointer work, Pointer reserve) {}

    DnnRecurrent(Kernels kernels, Dnn dnn, Recurrence layout, SortedStates states, Workspace workspace) {
        this.kernels = kernels;
        this.dnn = dnn;
        this.layout = layout;
        this.states = states;
        this.workspace = workspace;
        outputs = layout.directions() * layout.hidden();
        packed = IntStream.range(0, states.steps())
                .flatMap(step -> IntStream.of(layout.rowsAt(0, states.order, step)))
                .toArray();
        lengths = IntStream.of(states.order).map(layout::length).toArray();
    }

    FusedKernels.RecurrentBackward forward(
            Storage x, Affine weights, List<Storage> initial, Storage y, List<Storage> last) {
        try (Dnn.Descriptors descriptors = new Dnn.Descriptors()) {
            Shapes s = describe(descriptors);
            check("cudnnGetRNNWeightSpaceSize", JCudnn.cudnnGetRNNWeightSpaceSize(dnn.handle, s.rnn, weightBytes));
            check(
                    "cudnnGetRNNTempSpaceSizes",
                    JCudnn.cudnnGetRNNTempSpaceSizes(dnn.handle, s.rnn, TRAINING, s.x, workBytes, reserveBytes));
            Saved saved = new Saved(
                    pack(x, layout.inputs()),
                    workspace.take(packed.length * outputs),
                    states.sorted(initial),
                    emptyWeights(),
                    pointer(Dnn.take(workspace, workBytes[0])),
                    pointer(Dnn.take(workspace, reserveBytes[0])));
            exchange(s, descriptors, weights, saved.weights, false);
            List<Storage> end = states.sorted(List.of());
            check(
                    "cudnnRNNForward",
                    JCudnn.cudnnRNNForward(
                            dnn.handle,
                            s.rnn,
                            TRAINING,
                            pointer(dnn.gpu.table(lengths)),
                            s.x,
                            pointer(saved.x),
                            s.y,
                            pointer(saved.y),
                            s.state,
                            part(saved.initial, 0),
                            part(end, 0),
                            s.state,
                            part(saved.initial, 1),
                            part(end, 1),
                            weightBytes[0],
                            pointer(saved.weights),
                            workBytes[0],
                            saved.work,
                            reserveBytes[0],
                            saved.reserve));
            unpack(saved.y, outputs, y);
            states.restore(end, last);
            return (dy, dLast, dx, dWeights, dInitial) -> backward(saved, dy, dLast, dx, dWeights, dInitial);
        }
    }

    private void backward(
            Saved saved,
            Storage dy,
            List<Storage> dLast,
            @Nullable Storage dx,
            @Nullable Affine dWeights,
            List<Storage> dInitial) {
        try (Dnn.Descriptors descriptors = new Dnn.Descriptors()) {
            Shapes s = describe(descriptors);
            Pointer onDevice = pointer(dnn.gpu.table(lengths));
            List<Storage> dEnd = states.sorted(dLast);
            List<Storage> dStart = states.sorted(List.of());
            Storage dPacked = workspace.take(packed.length * layout.inputs());
            check(
                    "cudnnRNNBackwardData_v8",
                    JCudnn.cudnnRNNBackwardData_v8(
                            dnn.handle,
                            s.rnn,
                            onDevice,
                            s.y,
                            pointer(saved.y),
                            pointer(pack(dy, outputs)),
                            s.x,
                            pointer(dPacked),
                            s.state,
                            part(saved.initial, 0),
                            part(dEnd, 0),
                            part(dStart, 0),
                            s.state,
                            part(saved.initial, 1),
                            part(dEnd, 1),
                            part(dStart, 1),
                            weightBytes[0],
                            pointer(saved.weights),
                            workBytes[0],
                            saved.work,
                            reserveBytes[0],
                            saved.reserve));
            states.restore(dStart, dInitial);
            if (dx != null) {
                unpack(dPacked, layout.inputs(), dx);
            }
            if (dWeights != null) {
                Storage sums = emptyWeights();
                check(
                        "cudnnRNNBackwardWeights_v8",
                        JCudnn.cudnnRNNBackwardWeights_v8(
                                dnn.handle,
                                s.rnn,
                                cudnnWgradMode.CUDNN_WGRAD_MODE_ADD,
                                onDevice,
                                s.x,
                                pointer(saved.x),
                                s.state,
                                part(saved.initial, 0),
                                s.y,
                                pointer(saved.y),
                                weightBytes[0],
                                pointer(sums),
                                workBytes[0],
                                saved.work,
                                reserveBytes[0],
                                saved.reserve));
                exchange(s, descriptors, dWeights, sums, true);
            }
        }
    }

    private Shapes describe(Dnn.Descriptors descriptors) {
        int hidden = layout.hidden();
        cudnnDropoutDescriptor dropout = descriptors.create(
                new cudnnDropoutDescriptor(),
                JCudnn::cudnnCreateDropoutDescriptor,
                JCudnn::cudnnDestroyDropoutDescriptor);
        check(
                "cudnnSetDropoutDescriptor",
                JCudnn.cudnnSetDropoutDescriptor(dropout, dnn.handle, 0, new Pointer(), 0, 0));
        cudnnRNNDescriptor rnn = descriptors.create(
                new cudnnRNNDescriptor(), JCudnn::cudnnCreateRNNDescriptor, JCudnn::cudnnDestroyRNNDescriptor);
        check(
                "cudnnSetRNNDescriptor_v8",
                JCudnn.cudnnSetRNNDescriptor_v8(
                        rnn,
                        cudnnRNNAlgo.CUDNN_RNN_ALGO_STANDARD,
                        layout.cell() == Cell.LSTM ? cudnnRNNMode.CUDNN_LSTM : cudnnRNNMode.CUDNN_GRU,
                        cudnnRNNBiasMode.CUDNN_RNN_DOUBLE_BIAS,
                        layout.directions() == 2
                                ? cudnnDirectionMode.CUDNN_BIDIRECTIONAL
                                : cudnnDirectionMode.CUDNN_UNIDIRECTIONAL,
                        cudnnRNNInputMode.CUDNN_LINEAR_INPUT,
                        Dnn.FLOAT,
                        Dnn.FLOAT,
                        Dnn.EXACT,
                        layout.inputs(),
                        hidden,
                        hidden,
                        1,
                        dropout,
                        0));
        cudnnTensorDescriptor state = descriptors.tensor();
        check(
                "cudnnSetTensorNdDescriptor",
                JCudnn.cudnnSetTensorNdDescriptor(
                        state, Dnn.FLOAT, 3, new int[] {layout.directions(), layout.batch(), hidden}, new int[] {
                            layout.batch() * hidden, hidden, 1
                        }));
        return new Shapes(rnn, data(descriptors, layout.inputs()), data(descriptors, outputs), state);
    }

    private cudnnRNNDataDescriptor data(Dnn.Descriptors descriptors, int width) {
        cudnnRNNDataDescriptor data = descriptors.create(
                new cudnnRNNDataDescriptor(),
                JCudnn::cudnnCreateRNNDataDescriptor,
                JCudnn::cudnnDestroyRNNDataDescriptor);
        check(
                "cudnnSetRNNDataDescriptor",
                JCudnn.cudnnSetRNNDataDescriptor(
                        data,
                        Dnn.FLOAT,
                        cudnnRNNDataLayout.CUDNN_RNN_DATA_LAYOUT_SEQ_MAJOR_PACKED,
                        lengths[0],
                        lengths.length,
                        width,
                        lengths,
                        new Pointer()));
        return data;
    }

    /**
     * Copies our weights to cuDNN's weight space, or adds its gradients to ours. It numbers a matrix [hidden, its
     * input] and a bias for each gate of the input and then of the state. A GRU's are reset, update and candidate.
     */
    private void exchange(Shapes s, Dnn.Descriptors descriptors, Affine ours, Storage theirs, boolean gradients) {
        int hidden = layout.hidden();
        int fed = layout.gateWidth();
        int gates = fed / hidden;
        cudnnTensorDescriptor matrixShape = descriptors.tensor();
        cudnnTensorDescriptor biasShape = descriptors.tensor();
        for (int d = 0; d < layout.directions(); d++) {
            for (int id = 0; id < 2 * gates; id++) {
                Memory matrix = new Memory(new CUdeviceptr());
                Memory bias = new Memory(new CUdeviceptr());
                check(
                        "cudnnGetRNNWeightParams",
                        JCudnn.cudnnGetRNNWeightParams(
                                dnn.handle,
                                s.rnn,
                                d,
                                weightBytes[0],
                                pointer(theirs),
                                id,
                                matrixShape,
                                matrix.pointer(),
                                biasShape,
                                bias.pointer()));
                boolean ofInput = id < gates;
                boolean gru = layout.cell() == Cell.GRU;
                int gate = ofInput && gru ? (id + 1) % gates : id % gates;
                long row = (long) d * (layout.inputs() + hidden) + (ofInput ? 0 : layout.inputs());
                move(
                        ofInput ? layout.inputs() : hidden,
                        new Blas.Operand(ours.weight(), row * fed + (long) gate * hidden, fed),
                        matrix,
                        gradients);
                // Of the state's biases, only that of a GRU's candidate is not redundant.
                if (ofInput || (gru && gate == 2)) {
                    move(
                            1,
                            new Blas.Operand(ours.bias(), (4L * d + (ofInput ? gate : 3)) * hidden, hidden),
                            bias,
                            gradients);
                }
            }
        }
    }

    private void move(int rows, Blas.Operand ours, Storage theirs, boolean back) {
        if (back) {
            kernels.transpose(layout.hidden(), rows, new Blas.Operand(theirs, rows), ours, true);
        } else {
            kernels.transpose(rows, layout.hidden(), ours, new Blas.Operand(theirs, rows), false);
        }
    }

    private Storage emptyWeights() {
        Storage space = Dnn.take(workspace, weightBytes[0]);
        kernels.fill(space, Kernels.ceilDiv(weightBytes[0], Float.BYTES), 0);
        return space;
    }

    private Storage pack(Storage rows, int width) {
        Storage reordered = workspace.take(packed.length * width);
        kernels.gather(rows, packed, packed.length, width, reordered);
        return reordered;
    }

    private void unpack(Storage reordered, int width, Storage rows) {
        kernels.gather(reordered, SortedStates.inverse(packed), packed.length, width, rows);
    }

    /** A null pointer for the cell that a GRU does not have. */
    private static Pointer part(List<Storage> state, int index) {
        return index < state.size() ? pointer(state.get(index)) : new Pointer();
    }
}
