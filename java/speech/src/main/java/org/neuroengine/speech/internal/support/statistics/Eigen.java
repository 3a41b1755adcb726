package org.neuroengine.speech.internal.support.statistics;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.neuroengine.formats.BadInputException;

/** The largest eigenvalues of a symmetric matrix that are clearly positive, and their vectors as columns. There is at least one. */
record Eigen(double[] values, DMatrixRMaj vectors) {
    static Eigen of(DMatrixRMaj symmetric, int most) {
        EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(symmetric.numRows, true, true);
        if (!solver.decompose(symmetric)) {
            throw new BadInputException("The features hold values that are not numbers, or far too large.");
        }
        List<Integer> order = IntStream.range(0, symmetric.numRows)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -solver.getEigenvalue(i).real))
                .limit(most)
                .toList();
        double least = 1e-6 * solver.getEigenvalue(order.get(0)).real;
        double[] values = order.stream()
                .mapToDouble(i -> solver.getEigenvalue(i).real)
                .filter(value -> value > least)
                .toArray();
        DMatrixRMaj vectors = new DMatrixRMaj(symmetric.numRows, Math.max(1, values.length));
        for (int j = 0; j < values.length; j++) {
            CommonOps_DDRM.insert(solver.getEigenVector(order.get(j)), vectors, 0, j);
        }
        return new Eigen(values.length == 0 ? new double[] {1} : values, vectors);
    }
}
