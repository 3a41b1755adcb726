package org.neuroengine.engine;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.neuroengine.engine.internal.backend.DropoutMask;

/**
 * The dropout of one forward pass. A mask is a function of the seed, the number of calls before it and each element's
 * place in its sequence, so it is the same on every device and however a batch is split.
 */
public final class Dropout {
    private final boolean on;
    private final long seed;

    private final IntUnaryOperator places;
    private int calls;

    private Dropout(boolean on, long seed, IntUnaryOperator places) {
        this.on = on;
        this.seed = seed;
        this.places = places;
    }

    /** Drops nothing, as in testing. */
    public static Dropout off() {
        return new Dropout(false, 0, sequence -> sequence);
    }

    /**
     * @param seed different for each batch
     * @param firstSequence where this micro-batch starts in its batch; 0 for a whole batch
     */
    public static Dropout seeded(long seed, int firstSequence) {
        return new Dropout(true, seed, sequence -> firstSequence + sequence);
    }

    /** For a part of the pass that sees only some of the sequences, so that their masks do not depend on which others it sees. */
    public Dropout of(int... sequences) {
        int[] chosen = sequences.clone();
        return new Dropout(on, Seeds.derive(seed, calls++), sequence -> places.applyAsInt(chosen[sequence]));
    }

    /** Zeroes a share {@code rate} of the values, and scales the others up to keep the mean. */
    public Sequences apply(Sequences x, double rate) {
        return drops(rate) ? new Sequences(masked(mask(x.lengths(), x.width(), rate), x.frames()), x.lengths()) : x;
    }

    private boolean drops(double rate) {
        Rule.require(rate >= 0 && rate < 1, "dropout: the rate must be at least 0 and below 1, got %s", rate);
        return on && rate > 0;
    }

    /** The next call's mask, with a row for each frame. */
    DropoutMask mask(int[] lengths, int width, double rate) {
        int[] keys = new int[Arrays.stream(lengths).sum()];
        if (!drops(rate)) {
            return new DropoutMask(keys, width, 0);
        }
        long call = Seeds.derive(seed, calls++);
        for (int sequence = 0, row = 0; sequence < lengths.length; sequence++) {
            long key = Seeds.derive(call, places.applyAsInt(sequence));
            for (int t = 0; t < lengths[sequence]; t++) {
                keys[row++] = (int) Seeds.derive(key, t);
            }
        }
        return new DropoutMask(keys, width, rate);
    }

    static Tensor masked(DropoutMask mask, Tensor x) {
        Tensor y = x.like();
        x.backend().dropout(mask, x.storage(), y.storage());
        return y.from(x, g -> masked(mask, g));
    }
}
