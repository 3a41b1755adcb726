package org.neuroengine.speech.internal.model.ctc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Seeds;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Intake;
import org.neuroengine.speech.internal.training.Sensors;

/** Turns a batch's features into the frames that an encoder reads: the day's layer, patches, and the subject's layer. */
final class Embedder {
    private final CtcSettings settings;
    private final Framing framing;
    private final Intake intake;

    /** One for each subject, or none if the patches go straight into the encoder. */
    private final List<PatchLayer> layers;

    private final int width;

    Embedder(Parameters parameters, CtcSettings settings, Framing framing, Sensors sensors) {
        this.settings = settings;
        this.framing = framing;
        intake = new Intake(parameters, sensors);
        if (settings.filters() > 0) {
            layers = Intake.perSubject(
                    parameters, sensors, (own, channels) -> new PatchLayer(own, settings, framing, channels));
            width = settings.filters();
        } else if (Set.copyOf(sensors.widths()).size() == 1) {
            layers = List.of();
            width = framing.patch() * sensors.widths().get(0);
        } else {
            throw new BadInputException(
                    "The subjects have different numbers of features, so each needs an input layer. Set model.filters above 0.");
        }
    }

    /** Of a frame. */
    int width() {
        return width;
    }

    /** {@code prepare} comes after the noise and before any layer. */
    <E extends Example> Sequences apply(Batch<E> batch, UnaryOperator<Sequences> prepare, Dropout dropout) {
        Batch<E> prepared = new Batch<>(
                batch.whole(),
                batch.from(),
                batch.to(),
                batch.seed(),
                batch.training(),
                batch.augmentation(),
                (inputs, features) -> prepare.apply(batch.tap().apply(inputs, features)));
        Sequences embedded = intake.apply(prepared, this::embed);
        if (batch.training() && settings.learnedMasks() > 0) {
            embedded = masked(embedded, batch);
        }
        Sequences dropped = dropout.apply(embedded, settings.inputDropout());
        return layers.isEmpty() ? framing.patches(dropped) : dropped;
    }

    private Sequences embed(int subject, Sequences samples) {
        Sequences squashed = settings.softsign() ? samples.map(Tensor::softsign) : samples;
        return layers.isEmpty() ? squashed : layers.get(subject).apply(squashed);
    }

    /** Runs of frames become what their subject's learned patch does. */
    private Sequences masked(Sequences frames, Batch<? extends Example> batch) {
        int[] lengths = frames.lengths();
        int[] rows = IntStream.range(0, frames.frames().size(0)).toArray();
        int start = 0;
        for (int i = 0; i < lengths.length; i++) {
            int token = rows.length + batch.part().get(i).input().subject();
            SplittableRandom random =
                    new SplittableRandom(Seeds.derive(Seeds.derive(batch.seed(), "masks"), batch.from() + i));
            for (int mask = 0; mask < settings.learnedMasks(); mask++) {
                int length = random.nextInt((int) (settings.learnedMaskShare() * lengths[i]) + 1);
                int from = start + random.nextInt(lengths[i] - length + 1);
                Arrays.fill(rows, from, from + length, token);
            }
            start += lengths[i];
        }
        List<Tensor> sources = new ArrayList<>(List.of(frames.frames()));
        layers.forEach(layer -> sources.add(layer.masked()));
        return new Sequences(Tensor.concat(0, sources).gather(rows), lengths);
    }
}
