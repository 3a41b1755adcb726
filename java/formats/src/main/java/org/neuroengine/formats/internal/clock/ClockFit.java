package org.neuroengine.formats.internal.clock;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.Timeline;

/** Draws straight lines through a recording's stamps: one slope for all, and a new line wherever they leave the last. */
record ClockFit(List<Piece> pieces, Jitter jitter) {
    /** In samples, how far the stamps may leave a line. */
    private static final double TOLERANCE = 0.25;

    /** More drops than one in so many steps are the rounding of coarse stamps. */
    private static final int STEPS_PER_DROP = 25;

    /** Jitter is averaged away over at most this many samples, so that drift is still followed. */
    private static final int MAX_AVERAGED_SAMPLES = 20_000;

    record Placement(List<Stretch> stretches, Timeline timeline) {}

    long drops() {
        return pieces.stream()
                .filter(piece -> !piece.afterPause && piece.late > 0 && jitter.isBreak(piece.late))
                .count();
    }

    /** NaN where there are no two stamps in a row. */
    double rate() {
        long stamps = pieces.stream().mapToLong(piece -> piece.count).sum();
        boolean rounding = drops() > Math.max(1, stamps / STEPS_PER_DROP);
        double squares = 0;
        double products = 0;
        for (List<Piece> run : runs(piece -> piece.afterPause || (!rounding && jitter.isBreak(piece.late)))) {
            Piece line = Piece.joined(run);
            squares += line.squares;
            products += line.products;
        }
        double rate = squares / products;
        if (!Double.isFinite(rate)) {
            return Double.NaN;
        }
        // A whole number is meant if the stamps cannot tell the two apart. Past ten digits there is only rounding.
        boolean whole = Math.abs(Math.rint(rate) / rate - 1) < Math.min(1e-5, 0.05 / stamps);
        return whole
                ? Math.rint(rate)
                : BigDecimal.valueOf(rate).round(new MathContext(10)).doubleValue();
    }

    /** Cut before each piece that {@code starts} one. */
    private List<List<Piece>> runs(Predicate<Piece> starts) {
        List<List<Piece>> runs = new ArrayList<>();
        int from = 0;
        for (int i = 1; i <= pieces.size(); i++) {
            if (i == pieces.size() || starts.test(pieces.get(i))) {
                runs.add(pieces.subList(from, i));
                from = i;
            }
        }
        return runs;
    }

    Placement place(double rate) {
        List<Stretch> stretches = new ArrayList<>();
        List<Timeline.Anchor> anchors = new ArrayList<>();
        double paused = 0; // the seconds that the pauses so far add to a sample's time
        List<Piece> averaged = averaged(rate);
        for (int i = 0; i < averaged.size(); i++) {
            Piece piece = averaged.get(i);
            double stored = piece.firstSample / rate;
            if (piece.afterPause) {
                double onset = Math.max(piece.firstTime, stored + paused);
                paused = onset - stored;
                stretches.add(new Stretch(stored, onset));
                append(anchors, new Timeline.Anchor(piece.firstTime, onset));
            }
            Timeline.Anchor last = anchors.get(anchors.size() - 1);
            double lead = piece.meanTime - (piece.meanSample / rate + paused);
            boolean moved = Math.abs(lead - (last.stamped() - last.sampled())) * rate > TOLERANCE;
            if (moved && !(i + 1 < averaged.size() && isStray(piece, averaged.get(i + 1)))) {
                append(anchors, new Timeline.Anchor(stored + paused + lead, stored + paused));
            }
        }
        Timeline timeline = new Timeline(Double.NaN, List.copyOf(anchors));
        return new Placement(stretches, timeline.furthest() == 0 ? Timeline.EVEN : timeline);
    }

    /** One sample's stamp that is out, and that the next puts right. */
    private boolean isStray(Piece piece, Piece next) {
        return next.firstSample == piece.firstSample + 1 && !jitter.isBreak(piece.late + next.late);
    }

    /** The pieces between breaks, joined until their mean is good to about an eighth of a sample. */
    private List<Piece> averaged(double rate) {
        double needed = Math.pow(8 * jitter.size() * rate, 2);
        List<Piece> averaged = new ArrayList<>();
        for (List<Piece> run : runs(piece -> piece.afterPause || jitter.isBreak(piece.late))) {
            long left = run.stream().mapToLong(piece -> piece.count).sum();
            long stamps = 0;
            int from = 0;
            for (int i = 0; i < run.size(); i++) {
                stamps += run.get(i).count;
                left -= run.get(i).count;
                boolean enough = Math.min(stamps, left) >= needed
                        || run.get(i).firstSample - run.get(from).firstSample >= MAX_AVERAGED_SAMPLES;
                if (enough || left == 0) {
                    averaged.add(Piece.joined(run.subList(from, i + 1)));
                    from = i + 1;
                    stamps = 0;
                }
            }
        }
        return averaged;
    }

    /** Keeps the anchors in the order of both clocks. */
    private static void append(List<Timeline.Anchor> anchors, Timeline.Anchor anchor) {
        while (!anchors.isEmpty() && anchors.get(anchors.size() - 1).stamped() >= anchor.stamped()) {
            anchors.remove(anchors.size() - 1);
        }
        anchors.add(anchor);
    }
}
