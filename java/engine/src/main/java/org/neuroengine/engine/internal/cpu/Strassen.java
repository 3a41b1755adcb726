package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Gemm.Base.RESULT;

import java.util.List;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.cpu.NativeGemm.Step;
import org.neuroengine.engine.internal.cpu.Operand.Part;

/**
 * One level of Strassen's algorithm: seven products of quarters in place of eight. The sums of quarters are taken while
 * they are packed and each product goes straight to its one or two quarters of the result, so nothing else is stored.
 *
 * <p>It doubles the rounding error, which is then a share of the largest values in the rows and columns that it pairs.
 */
final class Strassen {
    /** Below this in any size, the extra passes over memory cost more than the eighth product. */
    private static final int MIN_SIZE = 512;

    private Strassen() {}

    private record Quarters(Part q11, Part q12, Part q21, Part q22) {
        Quarters(Matrix x, int height, int width) {
            this(new Part(x, 0, 0), new Part(x, 0, width), new Part(x, height, 0), new Part(x, height, width));
        }
    }

    static boolean pays(Product product) {
        return Math.min(product.m(), Math.min(product.n(), product.k())) >= MIN_SIZE;
    }

    /**
     * Whether an operand may have held a NaN or an infinity, which has then reached a paired row or column too. Such a
     * value spoils a whole row or column of the result, so the first column and the first row show it.
     */
    static boolean metNonFinite(Product product, Matrix result) {
        float[] c = result.array();
        for (int row = 0; row < product.m(); row++) {
            if (!Float.isFinite(c[result.offset(row)])) {
                return true;
            }
        }
        for (int column = 0; column < product.n(); column++) {
            if (!Float.isFinite(c[result.offset(0) + column])) {
                return true;
            }
        }
        return false;
    }

    /** The seven products, each of the size {@code half}. The first four start the result's quarters from the base. */
    static List<Step> steps(Product half, Matrix left, Matrix right, Gemm.Base base, Matrix result) {
        Quarters a = new Quarters(left, half.m(), half.k());
        Quarters b = new Quarters(right, half.k(), half.n());
        Quarters c = new Quarters(result, half.m(), half.n());
        return List.of(
                new Step(
                        a.q21().minus(a.q11()),
                        b.q11().plus(b.q12()),
                        base,
                        c.q22().alone()),
                new Step(
                        a.q12().minus(a.q22()),
                        b.q21().plus(b.q22()),
                        base,
                        c.q11().alone()),
                new Step(a.q21().plus(a.q22()), b.q11().alone(), base, c.q21().minus(c.q22())),
                new Step(a.q11().alone(), b.q12().minus(b.q22()), base, c.q12().plus(c.q22())),
                new Step(
                        a.q11().plus(a.q22()),
                        b.q11().plus(b.q22()),
                        RESULT,
                        c.q11().plus(c.q22())),
                new Step(
                        a.q22().alone(), b.q21().minus(b.q11()), RESULT, c.q21().plus(c.q11())),
                new Step(a.q11().plus(a.q12()), b.q22().alone(), RESULT, c.q12().minus(c.q11())));
    }
}
