package org.neuroengine.speech.internal.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Bipolar;
import org.neuroengine.signal.internal.Buffered;
import org.neuroengine.signal.internal.Filter;
import org.neuroengine.signal.internal.Filtered;
import org.neuroengine.signal.internal.Framewise;
import org.neuroengine.signal.internal.Joined;
import org.neuroengine.signal.internal.Online;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.signal.internal.online.Replayed;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;

/** The steps of a pipeline on one signal. Nothing is computed until the result is read. */
public final class Chain {
    static final int RAW_BLOCK = 2048;
    static final String LOWER_THE_BAND =
            "Lower pipeline.band or the step's high, or use --pipeline none for ready-made features.";

    /** The samples by which one branch may read ahead of another before the steps above them compute anything twice. */
    private static final int BRANCH_REACH = 1 << 15;

    private final String name;
    private final Electrodes electrodes;
    private final List<Span> unseen;
    private final Context context;
    private final List<Supplier<Online>> causal = new ArrayList<>();
    private Signal signal;

    /** For each channel, the electrodes that it comes from. */
    private List<List<String>> origins;

    /** Bounds the frequencies that the signal can hold. */
    private double lowestRate;

    private boolean joined;

    Chain(Signal raw, String name, Electrodes electrodes, List<Span> unseen, Context context) {
        this.name = name;
        this.electrodes = electrodes;
        this.unseen = unseen;
        this.context = context;
        signal = raw;
        origins = electrodes.used().stream().map(List::of).toList();
        lowestRate = raw.rate();
    }

    /** {@code notices} hears of faults in the samples as they are read. */
    Signal through(List<Stage> steps, boolean mendStarts, Consumer<String> notices) {
        Faults faults = new Faults(name, electrodes.used(), notices);
        Signal raw = new Buffered(signal, RAW_BLOCK, (long) signal.rate());
        then(faults.withoutGaps(raw, steps.stream().allMatch(Stage::isCausal)));
        causal.add(faults::withoutGaps);
        if (mendStarts) {
            then(faults.settled(signal));
            causal.add(faults::settled);
        }
        steps.forEach(stage -> stage.addTo(this));
        return signal;
    }

    /** The same steps for samples that come in chunks, if all of them are causal. */
    Online online() {
        return causal.stream()
                .map(Supplier::get)
                .reduce((first, second) -> frames -> second.push(first.push(frames)))
                .orElseThrow();
    }

    Signal signal() {
        return signal;
    }

    List<List<String>> origins() {
        return origins;
    }

    Context context() {
        return context;
    }

    /** The test trials of this recording, when its training trials are being prepared. */
    List<Span> unseen() {
        return unseen;
    }

    void then(Signal next) {
        signal = next;
        lowestRate = Math.min(lowestRate, next.rate());
    }

    void thenOnline(double rate, Supplier<Online> step) {
        causal.add(step);
        then(new Replayed(signal, rate, step));
    }

    /** For a step that treats each frame alone. */
    void thenFramewise(UnaryOperator<Signal> step) {
        int width = signal.channels();
        causal.add(() ->
                frames -> Samples.of(step.apply(new Samples(1, width, frames))).values());
        then(step.apply(signal));
    }

    void requireBand(double topHz, String mend) {
        if (lowestRate <= 2 * topHz) {
            throw new BadInputException(
                    "%s: at %s Hz it cannot hold the band up to %.0f Hz that the pipeline reads. %s",
                    name, Require.plain(lowestRate), topHz, mend);
        }
    }

    void filter(Filter filter) {
        int radius = filter.radius(signal.rate());
        if (radius > Filter.MAX_RADIUS) {
            throw new BadInputException(
                    "%s: at %s Hz, an edge so low or a band so narrow needs too long a filter. Change it, or put a step that resamples to %.0f Hz or less before it.",
                    name, Require.plain(signal.rate()), Math.floor(signal.rate() * (Filter.MAX_RADIUS - 1) / radius));
        }
        then(new Filtered(signal, filter, context.threads()));
    }

    void branch(List<List<Stage>> branches) {
        Signal shared = new Buffered(signal, RAW_BLOCK, BRANCH_REACH);
        List<Signal> parts = new ArrayList<>();
        List<List<String>> allOrigins = new ArrayList<>();
        for (List<Stage> steps : branches) {
            Chain branch = new Chain(shared, name, electrodes, unseen, context);
            branch.origins = origins;
            branch.lowestRate = lowestRate;
            branch.joined = joined;
            steps.forEach(stage -> stage.addTo(branch));
            parts.add(branch.signal);
            allOrigins.addAll(branch.origins);
        }
        List<String> rates =
                parts.stream().map(part -> Require.plain(part.rate())).toList();
        if (rates.stream().distinct().count() > 1) {
            throw new BadInputException(
                    "%s: the pipeline's branches end at %s Hz. End each with a step that resamples to one rate.",
                    name, Names.list(rates));
        }
        then(new Joined(parts));
        origins = allOrigins;
        joined = true;
    }

    void reference(boolean bipolar) {
        if (joined) {
            throw new BadInputException(
                    "pipeline.steps: a reference after branches would mix their features. Put it before them or inside one.");
        }
        Grid grid = electrodes.grid();
        if (bipolar && grid != null) {
            pair(grid);
        } else if (signal.channels() == 1) {
            context.notice("A single channel is not re-referenced.");
        } else {
            if (bipolar) {
                context.notice(
                        "Using the common average as the reference. Give --grid ROWSxCOLUMNS for bipolar pairs.");
            }
            thenFramewise(Framewise::commonAverage);
        }
    }

    private void pair(Grid grid) {
        IntUnaryOperator channel =
                position -> origins.indexOf(List.of(electrodes.names().get(position)));
        List<int[]> pairs = grid.pairs().stream()
                .map(pair -> Arrays.stream(pair).map(channel).toArray())
                .filter(pair -> pair[0] >= 0 && pair[1] >= 0)
                .toList();
        if (pairs.isEmpty()) {
            throw new BadInputException("%s: no two good electrodes are neighbours on the %s grid.", name, grid);
        }
        int[] firsts = pairs.stream().mapToInt(pair -> pair[0]).toArray();
        int[] seconds = pairs.stream().mapToInt(pair -> pair[1]).toArray();
        thenFramewise(source -> new Bipolar(source, firsts, seconds));
        origins = pairs.stream()
                .map(pair -> List.of(
                        origins.get(pair[0]).get(0), origins.get(pair[1]).get(0)))
                .toList();
    }
}
