package org.neuroengine.speech.internal.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.neuroengine.engine.Seeds;
import org.neuroengine.speech.internal.pipeline.Grid;

/**
 * A grid on a participant's brain. Everyone has the same strip of speech cortex with the articulators in the same order
 * along it; where the grid lies on it, and what each electrode picks up, is their own.
 */
final class Cortex {
    /** The cortex is a unit square, and the strip runs down its middle. */
    private static final double STRIP_HALF_WIDTH = 0.24;

    private static final double TUNING_WIDTH = 0.16;
    /** Log amplitude of high gamma for a full gesture on the articulator's own patch. */
    private static final double DRIVE = 0.55;
    /** The mean of electrodes' tunings, in units of their standard deviation. */
    private static final double USUAL_TUNING = 0.5;
    /** Log amplitude of the high gamma that has nothing to do with speech, and its time constant. */
    private static final double WANDER = 0.25;

    private static final double WANDER_SECONDS = 0.15;
    // Amplitudes in microvolts.
    private static final double HIGH_GAMMA = 8;
    private static final double BACKGROUND = 12;
    private static final double MAINS = 25;
    private static final double AMPLIFIER = 1.5;
    /** Equal noise below each of these corners adds up to a 1/f spectrum. */
    private static final double[] CORNERS_HZ = {0.3, 1.5, 7, 35};

    private final List<Electrode> electrodes = new ArrayList<>();

    /** {@code lead} is how long its activity comes before the movement, in seconds; {@code fault} may be empty. */
    record Electrode(double x, double y, double[] tuning, double lead, double gain, double hum, String fault) {
        boolean informative() {
            return fault.isEmpty() && isOnStrip();
        }

        boolean isOnStrip() {
            return Arrays.stream(tuning).anyMatch(weight -> weight != 0);
        }
    }

    Cortex(Grid grid, int drives, Random random) {
        double angle = 0.25 * random.nextGaussian();
        double shiftX = 0.05 * random.nextGaussian();
        double shiftY = 0.05 * random.nextGaussian();
        List<String> faults = new ArrayList<>(Collections.nCopies(grid.size(), ""));
        for (int i = 0; i < grid.size() / 30; i++) {
            faults.set(i, i % 2 == 0 ? "noisy" : "flat");
        }
        Collections.shuffle(faults, random);
        for (int i = 0; i < grid.size(); i++) {
            double across = (i % grid.columns() + 0.5) / grid.columns() - 0.5;
            double down = (Math.floorDiv(i, grid.columns()) + 0.5) / grid.rows() - 0.5;
            double x = 0.5 + shiftX + across * Math.cos(angle) - down * Math.sin(angle);
            double y = 0.5 + shiftY + across * Math.sin(angle) + down * Math.cos(angle);
            double[] tuning = new double[drives];
            if (Math.abs(x - 0.5) < Math.max(STRIP_HALF_WIDTH, 0.6 / grid.columns())) {
                Arrays.setAll(tuning, a -> DRIVE * (USUAL_TUNING + random.nextGaussian()) * nearness(y, a, drives));
            }
            electrodes.add(new Electrode(
                    x,
                    y,
                    tuning,
                    0.03 + 0.09 * random.nextDouble(),
                    Math.exp(0.2 * random.nextGaussian()),
                    1 + 0.2 * random.nextGaussian(),
                    faults.get(i)));
        }
    }

    private Cortex(List<Electrode> electrodes) {
        this.electrodes.addAll(electrodes);
    }

    /** To an articulator's patch on the strip: 1 on it. */
    private static double nearness(double y, int drive, int drives) {
        return Math.exp(-0.5 * Math.pow((y - (drive + 0.5) / drives) / TUNING_WIDTH, 2));
    }

    /**
     * The same grid a day later. A share {@code drift} of each tuning's deviation is drawn anew, so tunings stay as
     * strong as they were, and at 1 nothing of their own is left. Gains wander by the same in their logarithm.
     */
    Cortex drifted(double drift, Random random) {
        double kept = Math.sqrt(1 - drift * drift);
        List<Electrode> moved = new ArrayList<>();
        for (Electrode old : electrodes) {
            double[] tuning = old.tuning().clone();
            for (int a = 0; old.isOnStrip() && a < tuning.length; a++) {
                double scale = DRIVE * nearness(old.y(), a, tuning.length);
                tuning[a] += (kept - 1) * (tuning[a] - scale * USUAL_TUNING) + drift * scale * random.nextGaussian();
            }
            double gain = old.gain() * Math.exp(drift * random.nextGaussian());
            moved.add(new Electrode(old.x(), old.y(), tuning, old.lead(), gain, old.hum(), old.fault()));
        }
        return new Cortex(moved);
    }

    List<Electrode> electrodes() {
        return electrodes;
    }

    /** Gives each electrode's voltage in microvolts, for drives [time at Performance.RATE][drive]. */
    IntFunction<float[]> record(double[][] drives, double rate, long seed) {
        int samples = (int) (drives.length / Performance.RATE * rate);
        float[] shared = background(samples, rate, new SplittableRandom(Seeds.derive(seed, "shared")));
        float[] mains = new float[samples];
        for (int i = 0; i < samples; i++) {
            double phase = 2 * Math.PI * 60 * i / rate;
            mains[i] = (float) (MAINS * (Math.sin(phase) + 0.1 * Math.sin(2 * phase) + 0.2 * Math.sin(3 * phase)));
        }
        return index -> {
            Electrode electrode = electrodes.get(index);
            SplittableRandom random = new SplittableRandom(Seeds.derive(seed, index));
            float[] voltage = background(samples, rate, random);
            double[] envelope = envelope(electrode, drives, random);
            Resonator band = new Resonator().tune(110 / rate, 70 / rate).normalised();
            // Blocks are recorded hours apart, and contacts change.
            double gain = electrode.fault().equals("flat") ? 0 : electrode.gain() * (1 + 0.1 * white(random));
            double hiss = electrode.fault().equals("noisy") ? 150 * AMPLIFIER : AMPLIFIER;
            for (int i = 0; i < samples; i++) {
                double own = voltage[i]
                        + HIGH_GAMMA * envelope[(int) (i * Performance.RATE / rate)] * band.next(white(random));
                voltage[i] = (float) (gain * (own + hiss * white(random))
                        + (gain == 0 ? 0 : shared[i] + electrode.hum() * mains[i]));
            }
            return voltage;
        };
    }

    private static double[] envelope(Electrode electrode, double[][] drives, SplittableRandom random) {
        double[] envelope = new double[drives.length];
        int lead = (int) (electrode.lead() * Performance.RATE);
        double memory = Math.exp(-1 / (WANDER_SECONDS * Performance.RATE));
        double wander = 0;
        for (int t = 0; t < envelope.length; t++) {
            wander = memory * wander + Math.sqrt(1 - memory * memory) * white(random);
            double level = WANDER * wander;
            double[] ahead = drives[Math.min(t + lead, drives.length - 1)];
            for (int a = 0; a < ahead.length; a++) {
                level += electrode.tuning()[a] * ahead[a];
            }
            envelope[t] = Math.exp(level);
        }
        return envelope;
    }

    private static float[] background(int samples, double rate, SplittableRandom random) {
        float[] sum = new float[samples];
        for (double corner : CORNERS_HZ) {
            double memory = Math.exp(-2 * Math.PI * corner / rate);
            double fresh = Math.sqrt(1 - memory * memory);
            double level = white(random);
            for (int i = 0; i < samples; i++) {
                level = memory * level + fresh * white(random);
                sum[i] += (float) (BACKGROUND * level);
            }
        }
        return sum;
    }

    /** Of variance 1. Uniform is enough: filtering makes it Gaussian. */
    private static double white(SplittableRandom random) {
        return random.nextInt() * (Math.sqrt(3) / 0x1p31);
    }
}
