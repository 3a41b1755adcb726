package org.neuroengine.speech.internal.model;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Seeds;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.pipeline.Features;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Sensors;

/**
 * All that stands between recordings and a network.
 *
 * @param pipelines by subject
 * @param days the subject and day of each day layer
 * @param encoder turns the pipeline's output into context vectors
 * @param lengthOnly a control: noise takes the place of the features
 */
public record FrontEnd(
        Map<String, Pipeline> pipelines,
        List<List<String>> days,
        @Nullable FeatureEncoder encoder,
        boolean lengthOnly) {
    public List<String> subjects() {
        return List.copyOf(pipelines.keySet());
    }

    /** A model of one subject reads anyone's recordings, if their channels have the right names. */
    public int subject(String name, String place, Context context) {
        List<String> subjects = subjects();
        if (subjects.size() > 1 && !subjects.contains(name)) {
            throw new BadInputException(
                    "%s: the model has input layers for %s. Say whose this is with --subject, or in a subject column.",
                    place, Names.list(subjects));
        }
        if (!subjects.contains(name) && !name.isEmpty() && !subjects.get(0).isEmpty()) {
            context.notice("The model is for the subject %s, and these trials are from %s.", subjects.get(0), name);
        }
        return Math.max(0, subjects.indexOf(name));
    }

    public Pipeline pipeline(int subject) {
        return requireNonNull(pipelines.get(subjects().get(subject)));
    }

    /** A subject's days that have a layer, the latest last. */
    public List<String> daysOf(int subject) {
        String name = subjects().get(subject);
        return days.stream()
                .filter(day -> day.get(0).equals(name))
                .map(day -> day.get(1))
                .sorted(Names.NATURAL)
                .toList();
    }

    /** The place of a day's layer, or -1 if the subject has none. A day that was not trained on takes the latest. */
    public int day(int subject, String day, Context context) {
        List<String> own = daysOf(subject);
        if (own.isEmpty()) {
            return -1;
        }
        String read = own.contains(day) ? day : own.get(own.size() - 1);
        if (!read.equals(day)) {
            context.notice("A day that was not trained on is read with the layer of the latest, %s.", read);
        }
        return days.indexOf(List.of(subjects().get(subject), read));
    }

    /** With one more day's layer, after the others. */
    public FrontEnd withDay(int subject, String day) {
        List<List<String>> more = new ArrayList<>(days);
        more.add(List.of(subjects().get(subject), day));
        return new FrontEnd(pipelines, more, encoder, lengthOnly);
    }

    /** Of what the network reads, in Hz. */
    public double rate() {
        return pipeline(0).rate() / (encoder == null ? 1 : encoder.stride());
    }

    public Sensors sensors() {
        return new Sensors(
                pipelines.values().stream()
                        .map(pipeline -> encoder == null ? pipeline.width() : encoder.width())
                        .toList(),
                days.stream().map(day -> subjects().indexOf(day.get(0))).toList());
    }

    /** For trials that are read together, which is what a block is z-scored by. The spans in {@code unseen} inform no normalisation. */
    public Readers readers(List<Trial> trials, Map<Source, List<Span>> unseen, Context context) {
        return new Readers(this, trials, unseen, context);
    }

    /**
     * Cuts inputs out of one source's features.
     *
     * @param fitsInMemory whether the inputs of all trials that are read with this one may be kept
     */
    public record Reader(
            FrontEnd frontEnd,
            Trial trial,
            Features raw,
            Features features,
            int subject,
            int day,
            boolean fitsInMemory) {
        /** Zeros lie beyond the source's ends. Nothing is read until the input's frames are asked for. */
        public Input frames(long from, int count) {
            FeatureEncoder encoder = frontEnd.encoder();
            Input input = new Input(
                    () -> frontEnd.lengthOnly() ? noise(from, count) : slice(from, count),
                    count,
                    features.channels(),
                    subject,
                    day,
                    encoder == null ? null : () -> encoder.field(raw, from, count));
            return frontEnd.lengthOnly() && fitsInMemory ? input.with(input.frames()) : input;
        }

        private FloatBuffer slice(long from, int count) {
            return from >= 0 && from + count <= features.length()
                    ? features.slice(from, count)
                    : FloatBuffer.wrap(features.readPadded(from, count));
        }

        private FloatBuffer noise(long from, int count) {
            Random random = new Random(Seeds.derive(from, trial.source().identity()));
            float[] values = new float[count * features.channels()];
            for (int i = 0; i < values.length; i++) {
                values[i] = (float) random.nextGaussian();
            }
            return FloatBuffer.wrap(values);
        }

        /** At least one frame. */
        public Input over(Span local) {
            long from = Math.min(local.from(features.rate()), features.length() - 1);
            return frames(from, (int) Math.max(1, Math.min(local.to(features.rate()), features.length()) - from));
        }
    }

    /** The spans in {@code unseen} inform no normalisation. */
    public List<Input> inputs(List<Trial> trials, Map<Source, List<Span>> unseen, Context context) {
        Readers readers = readers(trials, unseen, context);
        List<Input> inputs = new ArrayList<>();
        for (Trial trial : trials) {
            context.stopIfAsked();
            inputs.add(readers.of(trial).over(trial.local()));
        }
        return inputs;
    }
}
