package org.neuroengine.speech.internal.pipeline;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.neuroengine.engine.Device;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Bipolar;
import org.neuroengine.signal.internal.Buffered;
import org.neuroengine.signal.internal.Framewise;
import org.neuroengine.signal.internal.Mended;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.Require;
import org.neuroengine.speech.internal.data.Recorded;
import org.neuroengine.speech.internal.data.Source;

/** The steps of a pipeline on one open recording. Nothing is computed until its signal is read. */
public final class Chain {
    private static final int RAW_BLOCK = 2048;

    private final Source source;
    private final Electrodes electrodes;
    private final List<Span> unseen;
    private final Context context;
    private Signal signal;
    /** For each channel, the electrodes that it comes from. */
    private List<List<String>> origins;
    /** Bounds the frequencies that the signal can hold. */
    private double lowestRate;

    Chain(Recording recording, Source source, Electrodes electrodes, List<Span> unseen, Context context) {
        this.source = source;
        this.electrodes = electrodes;
        this.unseen = unseen;
        this.context = context;
        List<String> names = electrodes.used();
        Signal raw = Recorded.named(recording, source, names);
        Set<Integer> reported = new HashSet<>();
        signal = new Mended(new Buffered(raw, RAW_BLOCK, (long) raw.rate()), gap -> {
            if (reported.add(gap.channel())) {
                context.notice(
                        "%s: %s has no numbers from %.3f to %.3f s. Such gaps are bridged with a line.",
                        source.file().getFileName(),
                        names.get(gap.channel()),
                        gap.from() / raw.rate(),
                        gap.to() / raw.rate());
            }
        });
        origins = names.stream().map(List::of).toList();
        lowestRate = raw.rate();
    }

    Signal signal() {
        return signal;
    }

    List<List<String>> origins() {
        return origins;
    }

    Device device() {
        return context.device();
    }

    /** The test trials of this recording, when its training trials are being prepared. */
    List<Span> unseen() {
        return unseen;
    }

    void then(Signal next) {
        signal = next;
        lowestRate = Math.min(lowestRate, next.rate());
    }

    void requireBand(double topHz) {
        if (lowestRate < 2 * topHz) {
            throw new BadInputException(
                    "%s: at %s Hz it cannot hold the band up to %s Hz that the pipeline reads. For ready-made features use --pipeline none.",
                    source.file(), Require.plain(lowestRate), Require.plain(topHz));
        }
    }

    void reference(boolean bipolar) {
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
            then(Framewise.commonAverage(signal));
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
            throw new BadInputException(
                    "%s: no two good electrodes are neighbours on the %s grid.", source.file(), grid);
        }
        then(new Bipolar(
                signal,
                pairs.stream().mapToInt(pair -> pair[0]).toArray(),
                pairs.stream().mapToInt(pair -> pair[1]).toArray()));
        origins = pairs.stream()
                .map(pair -> List.of(
                        origins.get(pair[0]).get(0), origins.get(pair[1]).get(0)))
                .toList();
    }
}
