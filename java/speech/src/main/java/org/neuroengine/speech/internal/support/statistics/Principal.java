package org.neuroengine.speech.internal.support.statistics;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Tensor;
import org.neuroengine.signal.internal.Moments;

/**
 * The leading principal components of some rows.
 *
 * @param basis [width, components]
 */
public record Principal(double[] mean, DMatrixRMaj basis, double[] variances) {
    private static final int SPARE = 10;
    private static final int ITERATIONS = 8;
    private static final int PIECE = 2048;

    /** By subspace iteration, with the large products on the device. Components with no variance are left out. */
    public static Principal of(List<FloatBuffer> rows, int components, Device device) {
        int width = rows.get(0).remaining();
        Moments moments = new Moments(width);
        float[] row = new float[width];
        rows.forEach(values -> {
            values.get(values.position(), row);
            moments.add(row);
        });
        int size = Math.min(width, components + SPARE);
        try (Scope scope = device.scope()) {
            Tensor mean = device.tensor(moments.means(), width);

            Tensor covariance = covariance(rows, mean);
            Random random = new Random(0);
            DMatrixRMaj span = DMatrixRMaj.wrap(
                    width, size, random.doubles((long) width * size, -1, 1).toArray());
            for (int i = 0; i < ITERATIONS; i++) {
                var qr = DecompositionFactory_DDRM.qr();
                qr.decompose(times(covariance, span));
                span = qr.getQ(null, true);
            }
            Eigen small = Eigen.of(CommonOps_DDRM.multTransA(span, times(covariance, span), null), components);
            return new Principal(moments.means(), CommonOps_DDRM.mult(span, small.vectors(), null), small.values());
        }
    }

    /** Halves the rows until they are few, so that little is on the device at once. */
    private static Tensor covariance(List<FloatBuffer> rows, Tensor mean) {
        try (Scope scope = mean.device().scope()) {
            if (rows.size() <= PIECE) {
                Tensor centred =
                        mean.device().sequences(rows, mean.size(0)).frames().subtract(mean);
                return scope.keep(centred.transpose(0, 1).matmul(centred).multiply(1.0 / rows.size()));
            }
            int half = rows.size() / 2;
            double share = (double) half / rows.size();
            return scope.keep(covariance(rows.subList(0, half), mean)
                    .multiply(share)
                    .add(covariance(rows.subList(half, rows.size()), mean).multiply(1 - share)));
        }
    }

    private static DMatrixRMaj times(Tensor left, DMatrixRMaj right) {
        return DMatrixRMaj.wrap(
                left.size(0),
                right.numCols,
                left.matmul(left.device().tensor(right.data, right.numRows, right.numCols))
                        .toDoubles());
    }

    /** [rows, components]. */
    public DMatrixRMaj project(List<FloatBuffer> rows, Device device) {
        DMatrixRMaj scores = new DMatrixRMaj(rows.size(), basis.numCols);
        for (int from = 0; from < rows.size(); from += PIECE) {
            try (Scope scope = device.scope()) {
                Tensor piece = device.sequences(rows.subList(from, Math.min(rows.size(), from + PIECE)), mean.length)
                        .frames();
                CommonOps_DDRM.insert(times(piece.subtract(device.tensor(mean, mean.length)), basis), scores, from, 0);
            }
        }
        return scores;
    }

    /** The {@code weight} and {@code bias} of a linear layer that projects, multiplies by [components, outputs] and adds a row. */
    public Map<String, HostTensor> then(DMatrixRMaj weights, double[] bias) {
        DMatrixRMaj whole = CommonOps_DDRM.mult(basis, weights, null);
        double[] shift = CommonOps_DDRM.mult(DMatrixRMaj.wrap(1, mean.length, mean), whole, null).data;
        Arrays.setAll(shift, j -> bias[j] - shift[j]);
        Map<String, HostTensor> layer = new LinkedHashMap<>(); // in a fixed order, so that a model's file is too
        layer.put("weight", HostTensors.rounded(whole.data, whole.numRows, whole.numCols));
        layer.put("bias", HostTensors.rounded(shift, shift.length));
        return layer;
    }
}
