package org.neuroengine.speech.internal.model.reconstruction;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Microphone;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.Readers;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Input;

/** Cuts windows of features and their targets out of one subject's recordings. */
record Excerpts(FrontEnd frontEnd, Targets targets, int window, Context context) {
    /** A trial is scored over at least this long from its onset, as in the paper. */
    static final double SCORED_SECONDS = 1;

    /**
     * Some frames in a row, or one trial's.
     *
     * @param windows one for each frame
     * @param brain the features at the frames themselves
     */
    record Clip(long from, List<Input> windows, float[] brain) {}

    /** From a trial's onset to the end of its recording. Past that there is no signal to reconstruct from, so nothing is scored. */
    static double recordedSeconds(Trial trial) {
        return trial.source().extent().end() - trial.span().start();
    }

    int scoredFrames(Trial trial) {
        return (int) Math.ceil(Math.max(SCORED_SECONDS, trial.span().duration()) * frontEnd.rate() - 1e-6);
    }

    int wordFrames() {
        return (int) Math.ceil(SCORED_SECONDS * frontEnd.rate() - 1e-6);
    }

    Clip scored(FrontEnd.Reader reader, Trial trial) {
        return clip(reader, trial.local().from(frontEnd.rate()), scoredFrames(trial));
    }

    Clip clip(FrontEnd.Reader reader, long from, int count) {
        Input all = reader.frames(from - window / 2, count + window - 1);
        int width = all.width();
        float[] values = new float[all.length() * width];
        all.frames().duplicate().get(values);
        Targets.squeezed(values);
        List<Input> windows = IntStream.range(0, count)
                .mapToObj(t -> new Input(
                        FloatBuffer.wrap(values, t * width, window * width).slice(),
                        width,
                        all.subject(),
                        all.day(),
                        all.raw() == null
                                ? null
                                : () -> requireNonNull(reader.frames(from + t - window / 2, window)
                                                .raw())
                                        .get()))
                .toList();
        return new Clip(from, windows, Arrays.copyOfRange(values, window / 2 * width, (window / 2 + count) * width));
    }

    /** Is given each trial's position, the reader of its source, and its audio. */
    @FunctionalInterface
    interface Visitor {
        void visit(int index, FrontEnd.Reader reader, Signal audio);
    }

    void forEach(List<Trial> trials, Map<Source, List<Span>> unseen, Visitor visitor) {
        Readers readers = frontEnd.readers(trials, unseen, context);
        Trial.bySource(trials).forEach((source, indices) -> {
            List<Span> hidden = unseen.getOrDefault(source, List.of());
            try (Microphone microphone = new Microphone(source, context)) {
                Signal audio = targets.audio(microphone, hidden);
                for (int i : indices) {
                    microphone.require(trials.get(i));
                    visitor.visit(i, readers.of(trials.get(i)), audio);
                }
            }
        });
    }

    /** The frames within the training trials, except any whose window reaches a window that a held-out trial is scored on. */
    List<Frame> frames(Split split) {
        List<Frame> frames = new ArrayList<>();
        int mels = targets.means().length;

        forEach(split.train(), split.testTerritory(), (i, reader, audio) -> {
            Trial trial = split.train().get(i);
            long from = trial.local().from(frontEnd.rate());
            int count = (int) Math.max(1, trial.local().to(frontEnd.rate()) - from);
            Clip clip = clip(reader, from, count);
            FloatBuffer all = FloatBuffer.wrap(targets.of(audio, from, count));
            IntStream.range(0, count)
                    .filter(t -> isClear(split, trial.source(), from + t, 1))
                    .forEach(t -> frames.add(new Frame(clip.windows().get(t), all.slice(t * mels, mels))));
        });
        if (frames.size() < 2) {
            throw new BadInputException(
                    "%s: no training frame lies clear of the test trials.",
                    split.train().get(0).place());
        }
        return frames;
    }

    /** Whether the windows of some frames share nothing with those of a held-out trial. */
    boolean isClear(Split split, Source source, long from, int count) {
        return Stream.concat(split.validation().stream(), split.test().stream())
                .filter(held -> held.source().equals(source))
                .allMatch(held -> {
                    long start = held.local().from(frontEnd.rate());
                    return from + count - 1 + window <= start || from >= start + scoredFrames(held) - 1 + window;
                });
    }
}
