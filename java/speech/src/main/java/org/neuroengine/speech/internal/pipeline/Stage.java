package org.neuroengine.speech.internal.pipeline;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.neuroengine.engine.Filterbank;
import org.neuroengine.signal.internal.BandAmplitude;
import org.neuroengine.signal.internal.Resampled;
import org.neuroengine.signal.internal.SlidingZScore;
import org.neuroengine.speech.internal.Require;

/** One step of a pipeline, as a recipe writes it. {@link Chain} carries the steps out. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "step")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Stage.Resample.class, name = "resample"),
    @JsonSubTypes.Type(value = Stage.Reference.class, name = "reference"),
    @JsonSubTypes.Type(value = Stage.HighGamma.class, name = "high-gamma"),
    @JsonSubTypes.Type(value = Stage.SlidingScore.class, name = "sliding-z-score"),
    @JsonSubTypes.Type(value = Stage.ZScore.class, name = "z-score")
})
public sealed interface Stage {
    void addTo(Chain chain);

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
            chain.then(new BandAmplitude(chain.signal(), BANDS, every, chain.device()));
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

    /** Z-scores by the training trials' statistics, which the model keeps. */
    record ZScore() implements Stage {
        @Override
        public void addTo(Chain chain) {
            // The statistics are fitted to what the chain gives, so they are applied after it.
        }
    }
}
