package org.neuroengine.speech.internal.pipeline;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.stream.DoubleStream;
import org.neuroengine.engine.Filterbank;
import org.neuroengine.signal.internal.BandAmplitude;
import org.neuroengine.signal.internal.Filtered;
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
    @JsonSubTypes.Type(value = Stage.Envelope.class, name = "envelope"),
    @JsonSubTypes.Type(value = Stage.Gabor.class, name = "gabor"),
    @JsonSubTypes.Type(value = Stage.Power.class, name = "causal-power"),
    @JsonSubTypes.Type(value = Stage.Log.class, name = "log"),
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

    static void requireBand(double low, double high) {
        Require.within("the band's low edge", low, 1, 1e5);
        Require.within("the band's high edge", high, low + 1, low + 2000);
    }

    /** Takes out a frequency and its harmonics. */
    record Notch(double hz) implements Stage {
        public Notch {
            Require.within("hz", hz, 10, 1000);
        }

        @Override
        public void addTo(Chain chain) {
            chain.then(Filtered.notch(chain.signal(), hz, chain.context().threads()));
        }

        @Override
        public double notchedHz() {
            return hz;
        }
    }

    /** The Hilbert envelope of a Butterworth band. */
    record Envelope(double low, double high) implements Stage {
        public Envelope {
            requireBand(low, high);
        }

        @Override
        public void addTo(Chain chain) {
            chain.requireBand(high);
            chain.then(
                    Filtered.envelope(chain.signal(), low, high, chain.context().threads()));
        }
    }

    /** The mean amplitude of Gabor wavelets 1 Hz apart, whose deviation in time is {@code cycles} periods, at 500 Hz or more. */
    record Gabor(double low, double high, double cycles) implements Stage {
        public Gabor {
            requireBand(low, high);
            Require.within("cycles", cycles, 1, 20);
        }

        @Override
        public void addTo(Chain chain) {
            double spread = 1 / (2 * Math.PI * cycles);
            chain.requireBand(high * (1 + 2 * spread));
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

    /** The logarithm of the power in a band, from recursive filters, {@code hz} times a second. */
    record Power(double low, double high, double mains, double hz) implements Stage {
        public Power {
            requireBand(low, high);
            Require.within("mains", mains, 10, 1000);
            Require.within("hz", hz, 1, 2 * high);
        }

        @Override
        public void addTo(Chain chain) {
            chain.requireBand(high);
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
    record HighGamma(int every) implements Stage {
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
            chain.requireBand(164); // three deviations above the top band's centre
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

    /** Z-scores by the {@code training} trials or the {@code rest} between them, whose statistics the model keeps, or by each {@code recording}'s own. */
    record ZScore(String by) implements Stage {
        public ZScore {
            Require.oneOf("by", by, "training", "rest", "recording");
        }

        @Override
        public boolean isCausal() {
            return !by.equals("recording");
        }

        @Override
        public void addTo(Chain chain) {
            // The statistics are fitted to what the chain gives, so they are applied after it.
        }
    }
}
