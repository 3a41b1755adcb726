package org.neuroengine.engine.internal.cpu;

import java.util.List;
import org.neuroengine.engine.internal.cpu.NativeBlock.Place;

/**
 * One level of Strassen's algorithm: seven products of quarters in place of eight. The sums of quarters are taken while
 * they are packed and each product goes straight to its one or two quarters of the result, so nothing else is stored.
 *
 * <p>It doubles the rounding error, which is then a share of the largest values in the rows and columns that it pairs.
 */
final class Strassen {
    // The quarters, by rows.
    private static final int Q11 = 0;
    private static final int Q12 = 1;
    private static final int Q21 = 2;
    private static final int Q22 = 3;

    /** In an order in which each quarter of the result is first reached by a step's first quarter. */
    static final List<Step> STEPS = List.of(
            new Step(minus(Q21, Q11), plus(Q11, Q12), only(Q22), true),
            new Step(minus(Q12, Q22), plus(Q21, Q22), only(Q11), true),
            new Step(plus(Q21, Q22), only(Q11), minus(Q21, Q22), true),
            new Step(only(Q11), minus(Q12, Q22), plus(Q12, Q22), true),
            new Step(plus(Q11, Q22), plus(Q11, Q22), plus(Q11, Q22), false),
            new Step(only(Q22), minus(Q21, Q11), plus(Q21, Q11), false),
            new Step(plus(Q11, Q12), only(Q22), minus(Q12, Q11), false));

    /** Below this in any size, the extra passes over memory cost more than the eighth product. */
    private static final int MIN_SIZE = Integer.getInteger("strassen", 512);

    private Strassen() {}

    /** {@code isFirst} if no earlier step has written to the result's first quarter. */
    record Step(Quarters left, Quarters right, Quarters result, boolean isFirst) {}

    /** The first, plus {@code sign} times the second. */
    record Quarters(int first, int sign, int second) {
        /** The same block of both, in quarters of this height and width. */
        Place place(int row, int column, int height, int width) {
            return new Place(
                    row + first / 2 * height,
                    column + first % 2 * width,
                    sign,
                    row + second / 2 * height,
                    column + second % 2 * width);
        }
    }

    static boolean pays(int m, int n, int k) {
        return Math.min(m, Math.min(n, k)) >= MIN_SIZE;
    }

    private static Quarters only(int quarter) {
        return new Quarters(quarter, 0, quarter);
    }

    private static Quarters plus(int first, int second) {
        return new Quarters(first, 1, second);
    }

    private static Quarters minus(int first, int second) {
        return new Quarters(first, -1, second);
    }
}
