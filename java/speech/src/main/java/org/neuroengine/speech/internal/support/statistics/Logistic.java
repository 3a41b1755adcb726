package org.neuroengine.speech.internal.support.statistics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.signal.internal.Moments;

/**
 * Multinomial logistic regression on z-scored features, with an L2 penalty of C = 1.
 *
 * @param weights [features and then the intercept, classes], with the z-scoring folded in
 */
public record Logistic(HostTensor weights) {
    private static final int ITERATIONS = 600;

    /** The optimum lies in the span of the examples, so it is sought there, along their principal axes. */
    public static Logistic fit(List<float[]> examples, int[] labels, int classes) {
        int count = examples.size();
        int width = examples.get(0).length;
        Moments moments = new Moments(width);
        examples.forEach(moments::add);
        double[] means = moments.means();
        double[] scales = DoubleStream.of(moments.deviations())
                .map(deviation -> deviation > 1e-9 ? 1 / deviation : 0)
                .toArray();
        DMatrixRMaj x = new DMatrixRMaj(count, width);
        Arrays.setAll(x.data, i -> (examples.get(i / width)[i % width] - means[i % width]) * scales[i % width]);
        Eigen axes = Eigen.of(CommonOps_DDRM.multTransB(x, x, null), count);
        int rank = axes.values().length;
        DMatrixRMaj z = new DMatrixRMaj(count, rank + 1);
        Arrays.setAll(
                z.data,
                i -> i % (rank + 1) == rank
                        ? 1
                        : axes.vectors().get(i / (rank + 1), i % (rank + 1))
                                * Math.sqrt(axes.values()[i % (rank + 1)]));
        DMatrixRMaj solution = descend(z, axes.values(), labels, classes);
        DMatrixRMaj along = new DMatrixRMaj(rank, classes);
        Arrays.setAll(along.data, i -> solution.data[i] / Math.sqrt(axes.values()[i / classes]));
        double[] weights = Arrays.copyOf(
                CommonOps_DDRM.multTransA(x, CommonOps_DDRM.mult(axes.vectors(), along, null), null).data,
                (width + 1) * classes);
        System.arraycopy(solution.data, rank * classes, weights, width * classes, classes);
        for (int i = 0; i < width * classes; i++) {
            weights[i] *= scales[i / classes];
            weights[width * classes + i % classes] -= weights[i] * means[i / classes];
        }
        return new Logistic(HostTensors.rounded(weights, width + 1, classes));
    }

    /** Nesterov's method, with each axis's step from Böhning's bound on the curvature. */
    private static DMatrixRMaj descend(DMatrixRMaj z, double[] squares, int[] labels, int classes) {
        DMatrixRMaj weights = new DMatrixRMaj(z.numCols, classes);
        DMatrixRMaj ahead = weights.copy();
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            DMatrixRMaj errors = CommonOps_DDRM.mult(z, ahead, null);
            for (int row = 0; row < labels.length; row++) {
                softmax(errors.data, row * classes, (row + 1) * classes);
                errors.data[row * classes + labels[row]] -= 1;
            }
            double[] gradient = CommonOps_DDRM.multTransA(z, errors, null).data;
            for (int i = 0; i < gradient.length; i++) {
                boolean intercept = i / classes == squares.length;
                double next = ahead.data[i]
                        - (intercept
                                ? 2 * gradient[i] / labels.length
                                : (gradient[i] + ahead.data[i]) / (1 + squares[i / classes] / 2));
                ahead.data[i] = next + iteration / (iteration + 3.0) * (next - weights.data[i]);
                weights.data[i] = next;
            }
        }
        return weights;
    }

    private static void softmax(double[] scores, int from, int to) {
        double max = Arrays.stream(scores, from, to).max().orElseThrow();
        double total = 0;
        for (int i = from; i < to; i++) {
            scores[i] = Math.exp(scores[i] - max);
            total += scores[i];
        }
        for (int i = from; i < to; i++) {
            scores[i] /= total;
        }
    }

    /** Of each class. Values past the number that it was fitted on are ignored. */
    public double[] probabilities(float[] example) {
        int width = weights.shape().size(0) - 1;
        double[] scores = new double[weights.shape().size(1)];
        for (int i = 0; i < weights.values().length; i++) {
            scores[i % scores.length] +=
                    weights.values()[i] * (i / scores.length == width ? 1 : example[i / scores.length]);
        }
        softmax(scores, 0, scores.length);
        return scores;
    }

    public int predict(float[] example) {
        double[] probabilities = probabilities(example);
        return IntStream.range(0, probabilities.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> probabilities[i]))
                .orElseThrow();
    }
}
