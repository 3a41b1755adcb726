package org.neuroengine.speech.internal.model.ctc;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.neuroengine.engine.Cell;
import org.neuroengine.engine.Convolution;
import org.neuroengine.engine.Ctc;
import org.neuroengine.engine.Directions;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Recurrent;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Intake;
import org.neuroengine.speech.internal.training.Network;

/** A strided convolution, GRU layers, and a token or a blank for each frame. */
final class CtcNetwork implements Network<Sentence> {
    private final Parameters parameters;
    private final CtcSettings settings;
    private final int stride;
    private final Intake intake;
    private final List<Convolution> embeddings;
    private final List<Recurrent> layers = new ArrayList<>();
    private final Linear output;

    /** Logits [frames, tokens], and each layer's state after them. */
    record Reading(Sequences logits, List<Recurrent.State> states) {}

    CtcNetwork(Parameters parameters, CtcSettings settings, FrontEnd frontEnd, int tokens) {
        this.parameters = parameters;
        this.settings = settings;
        stride = ModelSettings.stride(frontEnd.rate(), settings.frameRate());
        intake = new Intake(parameters, frontEnd.sensors());
        embeddings = Intake.perSubject(
                parameters,
                frontEnd.sensors(),
                (own, channels) -> new Convolution(
                        own,
                        new Convolution.Size(channels, settings.filters(), stride, stride),
                        Convolution.Padding.NONE,
                        Init.fanIn(channels * stride)));
        int width = settings.hidden() * (settings.bidirectional() ? 2 : 1);
        for (int i = 0; i < settings.layers(); i++) {
            layers.add(new Recurrent(
                    parameters.child("encoder." + i),
                    Cell.GRU,
                    i == 0 ? settings.filters() : width,
                    settings.hidden(),
                    settings.bidirectional() ? Directions.BOTH : Directions.FORWARD));
        }
        output = new Linear(parameters.child("output"), width, tokens, Init.fanIn(width), Init.constant(0));
    }

    @Override
    public Parameters parameters() {
        return parameters;
    }

    int stride() {
        return stride;
    }

    /** How many frames some samples give. */
    int frames(int samples) {
        return samples / stride;
    }

    /** How many samples a stream has taken when it has given some frames. */
    int samples(int frames) {
        return frames * stride;
    }

    /** With no states, from zeros. */
    Reading read(Batch<? extends Example> batch, List<Recurrent.State> states) {
        Dropout dropout = batch.dropout();
        Sequences frames = intake.apply(
                batch, (subject, features) -> embeddings.get(subject).apply(features));
        List<Recurrent.State> after = new ArrayList<>();
        for (Recurrent layer : layers) {
            Recurrent.Result result =
                    states.isEmpty() ? layer.apply(frames) : layer.apply(frames, states.get(after.size()));
            frames = dropout.apply(result.outputs(), settings.dropout());
            after.add(result.last());
        }
        return new Reading(frames.map(output::apply), after);
    }

    /** Per token of the targets, which are the sentences' {@code words}. */
    @Override
    public Map<String, Tensor> losses(Batch<Sentence> batch) {
        int tokens = batch.whole().stream()
                .mapToInt(sentence -> sentence.words().length)
                .sum();
        return Map.of(
                LOSS,
                Ctc.loss(
                                read(batch, List.of()).logits(),
                                batch.part().stream().map(Sentence::words).toList())
                        .sum()
                        .multiply(1.0 / Math.max(1, tokens)));
    }
}
