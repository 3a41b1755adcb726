package org.neuroengine.cuda.internal;

import static org.neuroengine.cuda.internal.Memory.pointer;

import java.util.Arrays;
import java.util.List;
import jcuda.Pointer;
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
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Offsets;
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
    private final int[] stepStarts; // in cuDNN's order
    private final int[] lengths;
    private final long[] workBytes = new long[1];
    private final long[] reserveBytes = new long[1];

    private record Shapes(
            cudnnRNNDescriptor rnn, cudnnRNNDataDescriptor x, cudnnRNNDataDescriptor y, cudnnTensorDescriptor state) {}

    /** What the backward pass needs of the forward one. */
    private record Saved(
            Storage x, Storage y, List<Storage> initial, PackedWeights.Space weights, Pointer work, Pointer reserve) {}

    DnnRecurrent(Kernels kernels, Dnn dnn, Recurrence layout, SortedStates states, Workspace workspace) {
        this.kernels = kernels;
        this.dnn = dnn;
        this.layout = layout;
        this.states = states;
        this.workspace = workspace;
        outputs = layout.directions() * layout.hidden();
        stepStarts = Offsets.of(states.running);
        lengths = new int[layout.batch()];
        Arrays.setAll(lengths, lane -> states.lanes[2 * lane + 1]);
    }

    /** Asks for the sizes of its spaces. */
    boolean isSupported() {
        try (Dnn.Descriptors descriptors = dnn.new Descriptors()) {
            Shapes s = describe(descriptors);
            dnn.check(
                    "cudnnGetRNNTempSpaceSizes",
                    JCudnn.cudnnGetRNNTempSpaceSizes(dnn.handle, s.rnn, TRAINING, s.x, workBytes, reserveBytes));
            return true;
        } catch (Dnn.Unsupported e) {
            return false;
        }
    }

    FusedKernels.RecurrentBackward forward(
            Storage x, Affine weights, List<Storage> initial, Storage y, List<Storage> last) {
        try (Dnn.Descriptors descriptors = dnn.new Descriptors()) {
            Shapes s = describe(descriptors);
            Saved saved = new Saved(
                    pack(x, layout.inputs()),
                    workspace.take(layout.rows() * outputs),
                    initial.isEmpty() ? List.of() : states.sorted(initial),
                    dnn.weights.of(weights, layout, s.rnn),
                    pointer(Dnn.take(workspace, workBytes[0])),
                    pointer(Dnn.take(workspace, reserveBytes[0])));
            List<Storage> end = states.empty();
            Pointer onDevice = pointer(dnn.gpu.tables.put(lengths));
            dnn.enqueue(
                    "cudnnRNNForward",
                    () -> JCudnn.cudnnRNNForward(
                            dnn.handle,
                            s.rnn,
                            TRAINING,
                            onDevice,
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
                            saved.weights.bytes,
                            pointer(saved.weights.memory),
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
        try (Dnn.Descriptors descriptors = dnn.new Descriptors()) {
            Shapes s = describe(descriptors);
            Pointer onDevice = pointer(dnn.gpu.tables.put(lengths));
            List<Storage> dEnd = states.sorted(dLast);
            List<Storage> dStart = states.empty();
            Storage dOutputs = pack(dy, outputs);
            Storage dPacked = workspace.take(layout.rows() * layout.inputs());
            dnn.enqueue(
                    "cudnnRNNBackwardData_v8",
                    () -> JCudnn.cudnnRNNBackwardData_v8(
                            dnn.handle,
                            s.rnn,
                            onDevice,
                            s.y,
                            pointer(saved.y),
                            pointer(dOutputs),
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
                            saved.weights.bytes,
                            pointer(saved.weights.memory),
                            workBytes[0],
                            saved.work,
                            reserveBytes[0],
                            saved.reserve));
            states.restore(dStart, dInitial);
            if (dx != null) {
                unpack(dPacked, layout.inputs(), dx);
            }
            if (dWeights != null) {
                Storage sums = Dnn.take(workspace, saved.weights.bytes);
                kernels.fill(sums, saved.weights.elements(), 0);
                dnn.enqueue(
                        "cudnnRNNBackwardWeights_v8",
                        () -> JCudnn.cudnnRNNBackwardWeights_v8(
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
                                saved.weights.bytes,
                                pointer(sums),
                                workBytes[0],
                                saved.work,
                                reserveBytes[0],
                                saved.reserve));
                dnn.weights.addGradients(saved.weights, sums, dWeights);
            }
        }
    }

    private Shapes describe(Dnn.Descriptors descriptors) {
        int hidden = layout.hidden();
        cudnnDropoutDescriptor dropout = descriptors.create(
                new cudnnDropoutDescriptor(),
                JCudnn::cudnnCreateDropoutDescriptor,
                JCudnn::cudnnDestroyDropoutDescriptor);
        dnn.check(
                "cudnnSetDropoutDescriptor",
                JCudnn.cudnnSetDropoutDescriptor(dropout, dnn.handle, 0, new Pointer(), 0, 0));
        cudnnRNNDescriptor rnn = descriptors.create(
                new cudnnRNNDescriptor(), JCudnn::cudnnCreateRNNDescriptor, JCudnn::cudnnDestroyRNNDescriptor);
        dnn.check(
                "cudnnSetRNNDescriptor_v8",
                JCudnn.cudnnSetRNNDescriptor_v8(
                        rnn,
                        cudnnRNNAlgo.CUDNN_RNN_ALGO_STANDARD,
                        layout.isLstm() ? cudnnRNNMode.CUDNN_LSTM : cudnnRNNMode.CUDNN_GRU,
                        cudnnRNNBiasMode.CUDNN_RNN_DOUBLE_BIAS,
                        layout.directions() == 2
                                ? cudnnDirectionMode.CUDNN_BIDIRECTIONAL
                                : cudnnDirectionMode.CUDNN_UNIDIRECTIONAL,
                        cudnnRNNInputMode.CUDNN_LINEAR_INPUT,
                        Dnn.FLOAT,
                        Dnn.FLOAT,
                        dnn.math,
                        layout.inputs(),
                        hidden,
                        hidden,
                        1,
                        dropout,
                        0));
        cudnnTensorDescriptor state = descriptors.tensor();
        dnn.check(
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
        dnn.check(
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

    private Storage pack(Storage rows, int width) {
        Storage reordered = workspace.take(layout.rows() * width);
        reorder(rows, width, reordered, false);
        return reordered;
    }

    private void unpack(Storage reordered, int width, Storage rows) {
        reorder(reordered, width, rows, true);
    }

    private void reorder(Storage from, int width, Storage to, boolean back) {
        int rows = layout.rows();
        kernels.overRows(
                "pack_steps", rows, states.lanes, stepStarts, states.steps(), rows, width, from, to, back ? 1 : 0);
    }

    /** A null pointer stands for zeros, and for the cell that a GRU does not have. */
    private static Pointer part(List<Storage> state, int index) {
        return index < state.size() ? pointer(state.get(index)) : new Pointer();
    }
}
