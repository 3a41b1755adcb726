package org.neuroengine.speech.internal.model;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.support.scoring.Figure;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Network;

/** A trained model on a device. Many threads may use it. */
public interface Model extends AutoCloseable {
    Outcome test(List<Trial> trials, Context context);

    /** The network and its examples for one subject's trials, with which a loss can be taken apart. */
    Probe<?> probe(List<Trial> trials, Context context);

    @Override
    void close();

    /** Scores, a table with a row for each trial, and what a report can draw. */
    record Outcome(Metrics.Scores scores, String table, List<Figure> figures) {}

    /** A network with examples for it. */
    record Probe<E extends Example>(Network<E> network, List<E> examples) {}

    /** Builds a network and gives it stored weights. */
    static <N> N load(Map<String, HostTensor> weights, Device device, Function<Parameters, N> architecture) {
        return load(weights, new Parameters(device, 0), architecture);
    }

    /** The same in parameters that are empty so far. */
    static <N> N load(Map<String, HostTensor> weights, Parameters parameters, Function<Parameters, N> architecture) {
        try {
            N network = architecture.apply(parameters);
            parameters.load(weights);
            return network;
        } catch (IllegalArgumentException e) {
            parameters.close();
            throw new BadInputException(
                    "The model's weights do not fit its recipe: %s.", String.valueOf(e.getMessage()));
        }
    }
}
