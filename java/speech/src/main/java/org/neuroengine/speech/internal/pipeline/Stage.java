package org.neuroengine.speech.internal.pipeline;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.neuroengine.engine.Filterbank;
import org.neuroengine.signal.internal.BandAmplitude;
import org.neuroengine.signal.internal.Filter;
import org.neuroengine.signal.internal.Framewise;
import org.neuroengine.signal.internal.Resampled;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.SlidingZScore;
import org.neuroengine.signal.internal.online.BandPower;
import org.neuroengine.signal.internal.online.RunningZScore;
import org.neuroengine.speech.internal.support.settings.Require;

/** One step of a pipeline, as a recipe writes it. {@link Chain} carries the steps out. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "step")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Stage.Resample.class, name = "resample"),
    @JsonSubTypes.Type(value = Stage.Reference.class, name = "reference"),
    @JsonSubTypes.Type(value = Stage.HighGamma.class, name = "high-gamma"),
    @JsonSubTypes.Type(value = Stage.Notch.class, name = "notch"),
    @JsonSubTypes.Type(value = Stage.BandPass.class, name = "band-pass"),
    @JsonSubTypes.Type(value = Stage.HighPass.class, name = "high-pass"),
    @JsonSubTypes.Type(value = Stage.LowPass.class, name = "low-pass"),
    @JsonSubTypes.Type(value = Stage.Branches.class, name = "branches"),
    @JsonSubTypes.Type(value = Stage.Envelope.class, name = "envelope"),
    @JsonSubTypes.Type(value = Stage.Gabor.class, name = "gabor"),
    @JsonSubTypes.Type(value = Stage.Power.class, name = "causal-power"),
    @JsonSubTypes.Type(value = Stage.Log.class, name = "log"),
    @JsonSubTypes.Type(value = Stage.Log1p.class, name = "log1p"),
    @JsonSubTypes.Type(value = Stage.RunningScore.class, name = "running-z-score"),
    @JsonSubTypes.Type(value = Stage.SlidingScore.class, name = "sliding-z-score"),
    @JsonSubTypes.Type(value = Stage.ZScore.class, name = "z-score")
})
public sealed interface Stage {
    void addTo(Chain chain);

    /** Whether no output depends on a later sample. */
    default boolean isCausal() {
        return false;
    }

    /** The mains frequency that it takes out, or 0. */
    default double notchedHz() {
        return 0;
    }

    /** Whether it picks or takes out frequencies, and so rings after a jump. */
    default boolean filters() {
        return false;
    }

    /** Of the first step that has one, or 0. */
    static double notchedHz(List<Stage> steps) {
        return all(steps).stream()
                .mapToDouble(stage -> stage.notchedHz())
                .filter(hz -> hz > 0)
                .findFirst()
                .orElse(0);
    }

    /** Some steps in order, each followed by those in its branches. */
    static List<Stage> all(List<Stage> steps) {
        List<Stage> all = new ArrayList<>();
        for (Stage stage : steps) {
            all.add(stage);
            if (stage instanceof Branches branches) {
                branches.of().forEach(branch -> all.addAll(all(branch)));
            }
        }
        return all;
    }

    static void requireOrder(List<Stage> steps) {
        for (int i = 0; i < steps.size(); i++) {
            boolean last = i == steps.size() - 1 && steps.get(i) instanceof ZScore;
            if (!last && all(List.of(steps.get(i))).stream().anyMatch(ZScore.class::isInstance)) {
                throw new IllegalArgumentException("steps can have z-score only at their end, outside any branch");
            }
        }
    }

    /** A step that filters. */
    sealed interface Filtering extends Stage {
        @Override
        default boolean filters() {
            return true;
        }
    }

    /** Keeps a band, with no delay. */
    record BandPass(double low, double high) implements Filtering {
        public BandPass {
            Require.within("low", low, 0.001, 1e5);
            if (!(high > low)) {
                throw new IllegalArgumentException("high must be above low, got " + Require.plain(high));
            }
        }

        @Override
        public void addTo(Chain chain) {
            chain.requireBand(high, "Lower the band-pass step's high.");
            chain.filter(new Filter.BandPass(low, high));
        }
    }

    /** Keeps what lies above a frequency, with no delay. */
    record HighPass(double hz) implements Filtering {
        public HighPass {
            Require.within("hz", hz, 0.001, 1e5);
        }

        @Override
        public void addTo(Chain chain) {
            chain.requireBand(hz, "Lower the high-pass step's hz.");
            chain.filter(new Filter.HighPass(hz));
        }
    }

    /** Keeps what lies below a frequency, with no delay. */
    record LowPass(double hz) implements Filtering {
        public LowPass {
            Require.within("hz", hz, 0.001, 1e5);
        }

        @Override
        public void addTo(Chain chain) {
            chain.requireBand(hz, "Lower the low-pass step's hz.");
            chain.filter(new Filter.LowPass(hz));
        }
    }

    /** Sends the signal through each list of steps, and sets their features side by side. An empty list passes it on. */
    record Branches(List<List<Stage>> of) implements Stage {
        public Branches {
            if (of.size() < 2) {
                throw new IllegalArgumentException("of must hold two or more lists of steps, one for each branch");
            }
        }

        @Override
        public void addTo(Chain chain) {
            chain.branch(of);
        }
    }

    /** Takes out a frequency and its harmonics. */
    record Notch(double hz) implements Filtering {
        public Notch {
            Require.within("hz", hz, 10, 1000);
        }

        @Override
        public void addTo(Chain chain) {
            chain.filter(new Filter.Notch(hz));
        }

        @Override
        public double notchedHz() {
            return hz;
        }
    }

    /** The Hilbert envelope of a Butterworth band. */
    record Envelope(double low, double high) implements Filtering {
        public Envelope {
            Band.require(low, high);
        }

        @Override
        public void addTo(Chain chain) {
            chain.requireBand(high, Chain.LOWER_THE_BAND);
            chain.filter(new Filter.Envelope(low, high));
        }
    }

    /** The mean amplitude of Gabor wavelets 1 Hz apart, whose deviation in time is {@code cycles} periods, at 500 Hz or more. */
    record Gabor(double low, double high, double cycles) implements Filtering {
        public Gabor {
            Band.require(low, high);
            Require.within("cycles", cycles, 1, 20);
        }

        @Override
        public void addTo(Chain chain) {
            double spread = 1 / (2 * Math.PI * cycles);
            chain.requireBand(high * (1 + 2 * spread), Chain.LOWER_THE_BAND);
            List<Filterbank.Band> bands = DoubleStream.iterate(low, hz -> hz <= high, hz -> hz + 1)
                    .mapToObj(hz -> new Filterbank.Band(hz, hz * spread))
                    .toList();
            chain.then(new BandAmplitude(
                    chain.signal(),
                    bands,
                    (int) Math.max(1, chain.signal().rate() / 500),
                    chain.context().device()));
        }
    }

    /** The natural logarithm. */
    record Log() implements Stage {
        @Override
        public void addTo(Chain chain) {
            chain.thenFramewise(Framewise::logarithm);
        }

        @Override
        public boolean isCausal() {
            return true;
        }
    }

    /** The logarithm of one more than a count. */
    record Log1p() implements Stage {
        @Override
        public void addTo(Chain chain) {
            chain.thenFramewise(Framewise::logarithmOfOneMore);
        }

        @Override
        public boolean isCausal() {
            return true;
        }
    }

    /** The logarithm of the power in a band, from recursive filters, {@code hz} times a second. */
    record Power(double low, double high, double mains, double hz) implements Filtering {
        public Power {
            Band.require(low, high);
            Require.within("mains", mains, 10, 1000);
            Require.within("hz", hz, 1, 2 * high);
        }

        @Override
        public void addTo(Chain chain) {
            chain.requireBand(high, Chain.LOWER_THE_BAND);
            Signal source = chain.signal();
            chain.thenOnline(
                    hz,
                    () -> new BandPower(source.channels(), source.rate(), new BandPower.Design(low, high, mains, hz)));
        }

        @Override
        public boolean isCausal() {
            return true;
        }

        @Override
        public double notchedHz() {
            return mains;
        }
    }

    /** Z-scores each sample by its past, which it forgets with a time constant. */
    record RunningScore(double seconds) implements Stage {
        public RunningScore {
            Require.within("seconds", seconds, 0.1, 1e5);
        }

        @Override
        public void addTo(Chain chain) {
            Signal source = chain.signal();
            chain.thenOnline(
                    source.rate(), () -> new RunningZScore(source.channels(), source.rate(), seconds, chain.unseen()));
        }

        @Override
        public boolean isCausal() {
            return true;
        }
    }

    /** Anti-aliases and resamples. */
    record Resample(double hz) implements Stage {
        public Resample {
            Require.within("hz", hz, 1, 1e5);
        }

        @Override
        public void addTo(Chain chain) {
            chain.then(Resampled.to(hz, chain.signal()));
        }
    }

    /** To the common {@code average}, or {@code bipolar} between neighbours on the grid. */
    record Reference(String to) implements Stage {
        public Reference {
            Require.oneOf("to", to, "bipolar", "average");
        }

        @Override
        public void addTo(Chain chain) {
            chain.reference(to.equals("bipolar"));
        }

        @Override
        public boolean isCausal() {
            return true;
        }
    }

    /** The mean analytic amplitude in Makin's eight bands, at {@code every}-th sample. */
    record HighGamma(int every) implements Filtering {
        /** In Hz. */
        public static final List<Filterbank.Band> BANDS = List.of(
                new Filterbank.Band(73.0, 4.68),
                new Filterbank.Band(79.5, 4.92),
                new Filterbank.Band(87.8, 5.17),
                new Filterbank.Band(96.9, 5.43),
                new Filterbank.Band(107.0, 5.70),
                new Filterbank.Band(118.1, 5.99),
                new Filterbank.Band(130.4, 6.30),
                new Filterbank.Band(144.0, 6.62));

        public HighGamma {
            Require.within("every", every, 1, 1000);
        }

        @Override
        public void addTo(Chain chain) {
            // Three deviations above the top band's centre.
            chain.requireBand(
                    164,
                    "Makin's bands are fixed: use --pipeline yuan with a lower pipeline.band, emg for muscles, or none for ready-made features.");
            chain.then(new BandAmplitude(
                    chain.signal(), BANDS, every, chain.context().device()));
        }
    }

    /** Z-scores each sample by the window around it. */
    record SlidingScore(double seconds) implements Stage {
        public SlidingScore {
            Require.within("seconds", seconds, 0.1, 600);
        }

        @Override
        public void addTo(Chain chain) {
            chain.then(SlidingZScore.of(chain.signal(), seconds, chain.unseen()));
        }
    }

    /** Z-scores by the {@code training} trials or the {@code rest} between them, whose statistics the model keeps, or by each {@code recording}'s or {@code block}'s own. */
    record ZScore(String by) implements Stage {
        public ZScore {
            Require.oneOf("by", by, "training", "rest", "recording", "block");
        }

        @Override
        public boolean isCausal() {
            return by.equals("training") || by.equals("rest");
        }

        @Override
        public void addTo(Chain chain) {
            // The statistics are fitted to what the chain gives, so they are applied after it.
        }
    }
}
