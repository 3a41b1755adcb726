package org.neuroengine.formats.internal.clock;

/** How far stamps scatter. Jitter makes steps both early and late; drops and drift make them only one of the two. */
final class Jitter {
    /** Fewer odd steps than one in so many are accidents. */
    private static final int RARE = 2000;

    private static final int MIN_STEPS = 3;

    private final double period;
    private final Side early = new Side();
    private final Side late = new Side();
    private long steps;

    private static final class Side {
        private long count;
        private double sum;
    }

    Jitter(double period) {
        this.period = period;
    }

    void add(double lateness) {
        steps++;
        if (Math.abs(lateness) > period / 4) {
            Side side = lateness < 0 ? early : late;
            side.count++;
            side.sum += Math.abs(lateness);
        }
    }

    /** The usual size of an odd step, or 0 for a clock without jitter. */
    double size() {
        if (Math.min(early.count, late.count) < Math.max(MIN_STEPS, steps / RARE)) {
            return 0;
        }
        return Math.min(early.sum / early.count, late.sum / late.count);
    }

    /** Whether a step is too far out to be jitter. */
    boolean isBreak(double lateness) {
        return Math.abs(lateness) > Math.max(period / 2, 5 * size());
    }
}
