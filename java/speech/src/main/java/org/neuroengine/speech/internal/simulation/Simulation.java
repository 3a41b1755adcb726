package org.neuroengine.speech.internal.simulation;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.pipeline.Grid;
import org.neuroengine.speech.internal.support.settings.Require;

/**
 * What to simulate.
 *
 * @param participant decides the electrodes, the voice and all noise
 * @param sentences in each block
 * @param blocks that repeat one set of sentences, which all participants share
 * @param novelBlocks of sentences said only once, made of the same words
 * @param unlabelledBlocks like those, with no transcripts, audio or phonemes
 */
public record Simulation(
        long participant,
        Grid grid,
        double rate,
        int sentences,
        int blocks,
        int novelBlocks,
        int unlabelledBlocks,
        Options options,
        Days days) {
    /** The rate is a fifth of the 3051.76 Hz that the papers' amplifier gives. */
    public static final Simulation DEFAULT =
            new Simulation(0, new Grid(8, 8), 610.3515625, 30, 10, 0, 0, new Options(null, null, false, false));

    /**
     * Other ways to simulate.
     *
     * @param words a folder of recordings that take the place of the synthetic sentences
     * @param speaker whose of those; by default the participant's number picks one
     * @param ignoresSpeech a control: the cortex does nothing that has to do with what is said
     * @param bids whether the folder is laid out as BIDS
     */
    public record Options(@Nullable Path words, @Nullable String speaker, boolean ignoresSpeech, boolean bids) {}

    /**
     * The days of recording. The first has all the other blocks, and is the same however many follow.
     *
     * @param blocks of sentences said only once, on each later day
     * @param drift how far the electrodes' tuning and gain move from one day to the next, from 0 to 1
     */
    public record Days(int count, int blocks, double drift) {
        public static final Days ONE = new Days(1, 2, 0.2);

        public Days {
            Require.within("days", count, 1, 100);
            Require.within("day-blocks", blocks, 1, 100);
            Require.within("drift", drift, 0, 1);
        }
    }

    /** On one day. */
    public Simulation(
            long participant,
            Grid grid,
            double rate,
            int sentences,
            int blocks,
            int novelBlocks,
            int unlabelledBlocks,
            Options options) {
        this(participant, grid, rate, sentences, blocks, novelBlocks, unlabelledBlocks, options, Days.ONE);
    }

    public Simulation {
        if (days.count() > 1 && options.words() != null) {
            throw new IllegalArgumentException("later days have new sentences, so --days cannot go with --words");
        }
        Require.within("electrodes", grid.size(), 2, 4096);
        Require.within("rate", rate, 400, 50_000);
        Require.within("sentences", sentences, 1, 500);
        Require.within("blocks", blocks, 0, 1000);
        Require.within("novel-blocks", novelBlocks, 0, options.words() == null ? 1000 : 0);
        Require.within("unlabelled-blocks", unlabelledBlocks, 0, 1000);
        Require.within("the number of all blocks", blocks + novelBlocks + unlabelledBlocks, 1, 1000);
    }
}
