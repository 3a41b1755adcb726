package org.neuroengine.speech.internal.model.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neuroengine.speech.internal.model.language.Spelling;

/** All the ways to align one sentence with frames, over all its words' pronunciations: the sum that a search finds with an endless beam. */
public final class Alignments {
    /** The first stands for the start of the sentence, and takes only blanks. */
    private final List<Step> steps = new ArrayList<>();

    private int[] last = {0};

    /** A token of the sentence, and the steps that may come just before it. */
    private record Step(int token, int[] after) {}

    public Alignments(List<String> sentence, Spelling spelling) {
        steps.add(new Step(Spelling.BLANK, new int[0]));
        for (int i = 0; i < sentence.size(); i++) {
            int[] before = i == 0 ? last : add(Spelling.GAP, last);
            List<int[]> ways = spelling.ways(sentence.get(i));
            last = new int[ways.size()];
            for (int way = 0; way < ways.size(); way++) {
                int[] reached = before;
                for (int token : ways.get(way)) {
                    reached = add(token, reached);
                }
                last[way] = reached[0];
            }
        }
    }

    private int[] add(int token, int[] after) {
        steps.add(new Step(token, after));
        return new int[] {steps.size() - 1};
    }

    /** For log-probabilities [frames][tokens]. It is minus infinity if the sentence cannot be spelt, or needs more frames. */
    public double logProbability(List<float[]> frames, double blankPenalty) {
        double[] inBlank = new double[steps.size()];
        Arrays.fill(inBlank, LogSum.NEVER);
        double[] inToken = inBlank.clone();
        inBlank[0] = 0;
        double[] totals = inBlank.clone();
        for (float[] scores : frames) {
            for (int i = steps.size() - 1; i >= 0; i--) { // backwards, so that earlier steps are still a frame behind
                Step step = steps.get(i);
                double before = inToken[i];
                for (int earlier : step.after()) {
                    boolean repeats = steps.get(earlier).token() == step.token();
                    before = LogSum.of(before, repeats ? inBlank[earlier] : totals[earlier]);
                }
                inToken[i] = before + scores[step.token()];
                inBlank[i] = totals[i] + scores[Spelling.BLANK] - blankPenalty;
                totals[i] = LogSum.of(inBlank[i], inToken[i]);
            }
        }
        double total = LogSum.NEVER;
        for (int step : last) {
            total = LogSum.of(total, totals[step]);
        }
        return total;
    }
}
