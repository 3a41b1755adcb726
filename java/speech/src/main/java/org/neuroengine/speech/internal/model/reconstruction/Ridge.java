package org.neuroengine.speech.internal.model.reconstruction;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.support.statistics.Principal;

/** The baseline: ridge regression on the principal components of the window, folded into one layer. */
final class Ridge implements Reconstructor.Body {
    private final Linear layer;

    Ridge(Parameters parameters, int inputs, int mels) {
        layer = new Linear(parameters, inputs, mels, Init.constant(0), Init.constant(0));
    }

    @Override
    public Tensor apply(Sequences windows, Dropout dropout, boolean training) {
        return layer.apply(Reconstructor.flattened(windows).frames());
    }

    /** The components are uncorrelated, so each is regressed alone. */
    static Map<String, HostTensor> fit(List<Frame> frames, ReconstructionSettings settings, Device device) {
        List<FloatBuffer> rows =
                frames.stream().map(frame -> frame.input().frames()).toList();
        Principal principal = Principal.of(rows, settings.components(), device);
        int mels = settings.mels();
        DMatrixRMaj targets = new DMatrixRMaj(frames.size(), mels);
        Arrays.setAll(targets.data, i -> frames.get(i / mels).target().get(i % mels) / (double) frames.size());
        DMatrixRMaj weights = CommonOps_DDRM.multTransA(principal.project(rows, device), targets, null);
        double penalty = settings.ridge()
                * DoubleStream.of(principal.variances()).average().orElseThrow();
        Arrays.setAll(weights.data, i -> weights.data[i] / (principal.variances()[i / mels] + penalty));
        return principal.then(weights, CommonOps_DDRM.sumCols(targets, null).data);
    }
}
