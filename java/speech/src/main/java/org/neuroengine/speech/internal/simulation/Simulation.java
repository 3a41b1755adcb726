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
        Options options) {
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

    public Simulation {
        Require.within("electrodes", grid.size(), 2, 4096);
        Require.within("rate", rate, 400, 50_000);
        Require.within("sentences", sentences, 1, 500);
        Require.within("blocks", blocks, 0, 1000);
        Require.within("novel-blocks", novelBlocks, 0, options.words() == null ? 1000 : 0);
        Require.within("unlabelled-blocks", unlabelledBlocks, 0, 1000);
        Require.within("the number of all blocks", blocks + novelBlocks + unlabelledBlocks, 1, 1000);
    }
}
