package org.neuroengine.speech.internal.model.ctc;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Cell;
import org.neuroengine.engine.Directions;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Recurrent;
import org.neuroengine.engine.Seeds;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;

/** GRU layers with dropout between them. */
final class GruEncoder implements Encoder {
    private final Parameters parameters;
    private final CtcSettings settings;
    private final List<Recurrent> layers = new ArrayList<>();

    /** [1, width], which all layers start from; null for zeros. */
    private final @Nullable Tensor firstState;

    GruEncoder(Parameters parameters, CtcSettings settings, int inputs) {
        this.parameters = parameters;
        this.settings = settings;
        Directions directions = settings.bidirectional() ? Directions.BOTH : Directions.FORWARD;
        for (int i = 0; i < settings.layers(); i++) {
            Parameters own = parameters.child(String.valueOf(i));
            layers.add(new Recurrent(own, Cell.GRU, i == 0 ? inputs : width(), settings.hidden(), directions));
        }
        firstState =
                settings.learnedState() ? parameters.create("state", Init.glorot(width(), width()), 1, width()) : null;
    }

    @Override
    public int width() {
        return settings.hidden() * (settings.bidirectional() ? 2 : 1);
    }

    @Override
    public List<Sequences> apply(Sequences frames, Dropout dropout) {
        Recurrent.State start = start(frames.count());
        List<Sequences> outputs = new ArrayList<>();
        Sequences x = frames;
        for (Recurrent layer : layers) {
            boolean drops = outputs.size() + 1 < layers.size() || settings.lastDropout();
            x = dropout.apply(layer.apply(x, start).outputs(), drops ? settings.dropout() : 0);
            outputs.add(x);
        }
        return outputs;
    }

    private Recurrent.State start(int sequences) {
        return new Recurrent.State(firstState == null ? List.of() : List.of(firstState.gather(new int[sequences])));
    }

    @Override
    public Tensor finish(Tensor output) {
        return output;
    }

    @Override
    public Next next(Tensor frame, List<Tensor> memory) {
        List<Tensor> states = new ArrayList<>();
        Sequences x = new Sequences(frame, 1);
        for (Recurrent layer : layers) {
            Recurrent.State before =
                    memory.isEmpty() ? start(1) : new Recurrent.State(List.of(memory.get(states.size())));
            Recurrent.Result result = layer.apply(x, before);
            states.add(result.last().hidden());
            x = result.outputs();
        }
        return new Next(x.frames(), states);
    }

    @Override
    public void initialise(long seed) {
        for (int i = 0; settings.orthogonal() && i < layers.size(); i++) {
            Parameters own = parameters.child(String.valueOf(i));
            Map<String, HostTensor> weights = own.save();
            redraw(
                    requireNonNull(weights.get("weight")),
                    new Random(Seeds.derive(Seeds.derive(seed, "orthogonal"), i)));
            own.load(weights);
        }
    }

    /** Of [directions, inputs + hidden, 3 · hidden], the input's rows become Glorot-uniform and the state's orthonormal. */
    private void redraw(HostTensor weight, Random random) {
        int hidden = settings.hidden();
        int inputs = weight.shape().size(1) - hidden;
        float[] values = weight.values();
        Init glorot = Init.glorot(inputs, 3 * hidden);
        int at = 0;
        while (at < values.length) {
            for (int i = 0; i < inputs * 3 * hidden; i++) {
                values[at++] = (float) glorot.draw(random);
            }
            for (float value : Orthogonal.rows(hidden, 3 * hidden, random)) {
                values[at++] = value;
            }
        }
    }
}
