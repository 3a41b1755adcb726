package org.neuroengine.speech.internal.model.wav2vec;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.neuroengine.engine.Seeds;

/**
 * Draws the frames that a prediction must tell its target from. They are of the target's segment, the same for every
 * lag, all different, and none that a context has read. So where nothing can be foreseen, any of them is as good a guess
 * as the target, and chance is one in their number.
 */
record Negatives(Wav2VecSettings settings, TimeScale scale) {
    private static final int FIRST_REVISION_FRAMES = 10;

    /** The fewest frames that a segment may have. */
    int leastFrames() {
        return settings.revision() == 1 ? FIRST_REVISION_FRAMES : scale.reach() + 1 + settings.negatives();
    }

    /** [frames of all segments, lags, 1 + negatives], the target first; all -1 where it would lie past its segment's end. */
    int[] candidates(int[] lengths, long seed, int firstSegment) {
        List<Integer> lags = scale.lags();
        int[] drawn = new int[settings.negatives() + 1];
        int[] candidates = new int[IntStream.of(lengths).sum() * lags.size() * drawn.length];
        Arrays.fill(candidates, -1);
        int reach = scale.reach();
        int first = 0;
        for (int segment = 0; segment < lengths.length; segment++) {
            SplittableRandom random = new SplittableRandom(Seeds.derive(seed, (long) firstSegment + segment));
            int[] drawnFor = new int[lengths[segment]];
            for (int target = lags.get(0); target < lengths[segment]; target++) {
                drawn[0] = target;
                if (settings.revision() == 1) {
                    drawAnywhere(drawn, lengths[segment], random);
                } else {
                    drawUnread(drawn, reach, drawnFor, random);
                }
                for (int lag = 0; lag < lags.size() && lags.get(lag) <= target; lag++) {
                    int row = (first + target - lags.get(lag)) * lags.size() + lag;
                    for (int i = 0; i < drawn.length; i++) {
                        candidates[row * drawn.length + i] = first + drawn[i];
                    }
                }
            }
            first += lengths[segment];
        }
        return candidates;
    }

    /** By Floyd's sampling. {@code drawnFor} has a place for each frame, which holds the last target that took it. */
    private static void drawUnread(int[] drawn, int reach, int[] drawnFor, SplittableRandom random) {
        int target = drawn[0];
        int before = Math.max(0, target - reach);
        int choices = before + drawnFor.length - 1 - target;
        for (int i = 1; i < drawn.length; i++) {
            int top = choices - drawn.length + i;
            int choice = random.nextInt(top + 1);
            if (drawnFor[choice] == target) {
                choice = top;
            }
            drawnFor[choice] = target;
            drawn[i] = choice < before ? choice : choice - before + target + 1;
        }
    }

    private static void drawAnywhere(int[] drawn, int frames, SplittableRandom random) {
        for (int i = 1; i < drawn.length; i++) {
            int other = random.nextInt(frames - 1);
            drawn[i] = other < drawn[0] ? other : other + 1;
        }
    }
}
