package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.NativeBlock.MAX_COLUMNS;
import static org.neuroengine.engine.internal.cpu.NativeBlock.MAX_ROWS;
import static org.neuroengine.engine.internal.cpu.NativeBlock.PANEL;
import static org.neuroengine.engine.internal.cpu.NativeBlock.TILE_ROWS;
import static org.neuroengine.engine.internal.cpu.Workers.ceilDiv;
import static org.neuroengine.engine.internal.cpu.Workers.share;

import java.util.List;
import java.util.function.BiConsumer;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.cpu.NativeBlock.Box;

/** Cuts products into {@link NativeBlock}s. Each task takes a rectangle of the result through all its terms. */
record NativeGemm(Workers workers, boolean bfloat16) implements Gemm {
    /** Multiply-adds that are worth another thread. */
    private static final long WORK_PER_THREAD = 1 << 20;

    /** Fetching an element of an operand costs about this many multiply-adds, and twice that with a transpose. */
    private static final int FETCH_COST = 16;

    private static final int LINE = 16; // elements in a cache line

    /** c = base + a · b, as one of several products that together make a larger one. */
    record Step(Operand a, Operand b, Base base, Operand c) {}

    @Override
    public void multiply(Product product, Matrix a, Right b, Base base, Matrix c) {
        int m = product.m();
        int n = product.n();
        int k = product.k();
        if (b instanceof Packed packed) {
            multiplyPacked(product, Operand.of(a), packed, base, Operand.of(c));
            return;
        }
        Matrix right = ((Plain) b).matrix();
        Step whole = new Step(Operand.of(a), Operand.of(right), base, Operand.of(c));
        if (bfloat16 || !Strassen.pays(product)) {
            multiplyPart(product, new Box(0, m, 0, n, 0, k), whole);
            return;
        }
        Product half = new Product(m / 2, n / 2, k / 2, product.transposeA(), product.transposeB());
        multiply(half, Strassen.steps(half, a, right, base, c));
        // What odd sizes leave over.
        int evenM = m - m % 2;
        int evenN = n - n % 2;
        multiplyPart(product, new Box(0, evenM, 0, evenN, k - k % 2, k % 2), whole);
        multiplyPart(product, new Box(0, evenM, evenN, n % 2, 0, k), whole);
        multiplyPart(product, new Box(evenM, m % 2, 0, n, 0, k), whole);
        if (!base.result() && Strassen.metNonFinite(product, c)) {
            multiplyPart(product, new Box(0, m, 0, n, 0, k), whole);
        }
    }

    /** Runs products of one size block by block, so that each finds in the cache what those before it fetched. */
    void multiply(Product product, List<Step> steps) {
        eachBlock(product, new Box(0, product.m(), 0, product.n(), 0, product.k()), (block, box) -> {
            for (Step step : steps) {
                block.multiply(step.a(), step.b(), baseAt(box, step.base()), step.c());
            }
        });
    }

    private void multiplyPart(Product product, Box part, Step step) {
        boolean streams = part.rows() <= STREAMED_ROWS && !product.transposeA() && !product.transposeB();
        eachBlock(product, part, (block, box) -> {
            if (streams) {
                block.stream(step.a(), step.b(), baseAt(box, step.base()), step.c());
            } else {
                block.multiply(step.a(), step.b(), baseAt(box, step.base()), step.c());
            }
        });
    }

    private void multiplyPacked(Product product, Operand a, Packed b, Base base, Operand c) {
        eachBlock(
                product,
                new Box(0, product.m(), 0, product.n(), 0, product.k()),
                (block, box) -> block.multiply(a, b.panels(), panelsAt(b, box), baseAt(box, base), c));
    }

    /** Later terms are added to the sums of the first ones. */
    private static Base baseAt(Box box, Base base) {
        return box.term() == 0 ? base : Base.RESULT;
    }

    @Override
    public int packedSize(int k, int n) {
        return LINE + ceilDiv(k, depth(k)) * NativeBlock.words(bfloat16, depth(k)) * ceilDiv(n, PANEL) * PANEL;
    }

    @Override
    public Packed pack(Matrix b, boolean transposed, int k, int n, float[] to) {
        Product product = new Product(1, n, k, false, transposed);
        Packed packed = new Packed(to, NativeBlock.lineStart(to), k, n);
        int depth = depth(k);
        int parts = Math.max(ceilDiv(n, MAX_COLUMNS), threadsFor((long) FETCH_COST * k * n));
        workers.ranges(n, share(n, parts, PANEL), (from, end) -> {
            for (int term = 0; term < k; term += depth) {
                Box box = new Box(0, 1, from, end - from, term, Math.min(depth, k - term));
                NativeBlock.of(bfloat16, product, box).pack(Operand.of(b), to, panelsAt(packed, box));
            }
        });
        return packed;
    }

    /** Cuts k into equal runs that a block can sum. */
    private int depth(int k) {
        return share(k, ceilDiv(k, NativeBlock.maxTerms(bfloat16)), 2);
    }

    /** A packed operand is [runs of terms, panels, the run's words, PANEL]. */
    private int panelsAt(Packed b, Box box) {
        return b.start()
                + NativeBlock.words(bfloat16, box.term()) * ceilDiv(b.n(), PANEL) * PANEL
                + box.column() * NativeBlock.words(bfloat16, box.terms());
    }

    private int threadsFor(long work) {
        return (int) Math.max(1, Math.min(workers.available(), work / WORK_PER_THREAD));
    }

    private void eachBlock(Product product, Box all, BiConsumer<NativeBlock, Box> action) {
        if (all.rows() == 0 || all.columns() == 0 || all.terms() == 0) {
            return;
        }
        int threads = threadsFor((long) (all.rows() + FETCH_COST) * all.columns() * all.terms());
        int down = 1;
        for (int parts = 2; parts <= threads; parts++) {
            if (threads % parts == 0
                    && cost(product, all, parts, threads / parts) < cost(product, all, down, threads / down)) {
                down = parts;
            }
        }
        int height = blockSize(all.rows(), down, MAX_ROWS, TILE_ROWS);
        int width = blockSize(all.columns(), threads / down, MAX_COLUMNS, PANEL);
        int depth = depth(all.terms());
        int across = ceilDiv(all.columns(), width);
        workers.run(ceilDiv(all.rows(), height) * across, task -> {
            int row = task / across * height;
            int column = task % across * width;
            int rows = Math.min(height, all.rows() - row);
            int columns = Math.min(width, all.columns() - column);
            for (int term = 0; term < all.terms(); term += depth) {
                int terms = Math.min(depth, all.terms() - term);
                Box box = new Box(all.row() + row, rows, all.column() + column, columns, all.term() + term, terms);
                action.accept(NativeBlock.of(bfloat16, product, box), box);
            }
        });
    }

    /** Cuts a size into blocks of at most {@code limit}, so that each of the threads gets as many. */
    private static int blockSize(int size, int threads, int limit, int multiple) {
        return share(size, ceilDiv(ceilDiv(size, limit), threads) * threads, multiple);
    }

    /** A thread's multiply-adds for each term, fetching included. */
    private static double cost(Product product, Box box, int down, int across) {
        double height = share(box.rows(), down, TILE_ROWS);
        double width = Math.min(box.columns(), share(box.columns(), across, PANEL));
        double left = height * Math.ceil(width / MAX_COLUMNS) * (product.transposeA() ? 2 : 1);
        double right = width * Math.ceil(height / MAX_ROWS) * (product.transposeB() ? 2 : 1);
        return height * width + FETCH_COST * (left + right);
    }
}
