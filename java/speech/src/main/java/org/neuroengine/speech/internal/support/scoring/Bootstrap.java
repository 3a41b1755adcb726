package org.neuroengine.speech.internal.support.scoring;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** 95% intervals by the percentile bootstrap: the trials are drawn again with replacement, by a fixed seed. */
public final class Bootstrap {
    private static final int DRAWS = 2000;
    private static final int IN_EACH_TAIL = DRAWS / 40;

    private Bootstrap() {}

    /**
     * Of the sum of {@code amounts} over the sum of {@code weights}, each with a value for every trial.
     *
     * @return the low and the high end; nothing for a single trial, which shows no spread
     */
    public static List<Double> ofRatio(double[] amounts, double[] weights) {
        if (amounts.length < 2) {
            return List.of();
        }
        Random random = new Random(0);
        double[] ratios = new double[DRAWS];
        for (int draw = 0; draw < DRAWS; draw++) {
            double amount = 0;
            double weight = 0;
            for (int i = 0; i < amounts.length; i++) {
                int trial = random.nextInt(amounts.length);
                amount += amounts[trial];
                weight += weights[trial];
            }
            ratios[draw] = amount / weight;
        }
        Arrays.sort(ratios);
        return List.of(ratios[IN_EACH_TAIL], ratios[DRAWS - 1 - IN_EACH_TAIL]);
    }
}
