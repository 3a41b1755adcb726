package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.NativeBlock.MAX_COLUMNS;
import static org.neuroengine.engine.internal.cpu.NativeBlock.MAX_ROWS;
import static org.neuroengine.engine.internal.cpu.NativeBlock.PANEL;
import static org.neuroengine.engine.internal.cpu.NativeBlock.TILE_ROWS;
import static org.neuroengine.engine.internal.cpu.Workers.ceilDiv;
import static org.neuroengine.engine.internal.cpu.Workers.share;

import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.cpu.NativeBlock.Left;
import org.neuroengine.engine.internal.cpu.NativeBlock.Place;
import org.neuroengine.engine.internal.cpu.NativeBlock.Result;

/** Cuts products into {@link NativeBlock}s. Each task takes a rectangle of the result through all its terms. */
record NativeGemm(Workers workers, boolean bfloat16) implements Gemm {
    /** Multiply-adds that are worth another thread. */
    private static final long WORK_PER_THREAD = 1 << 20;

    /** Fetching an element of an operand costs about this many multiply-adds, and twice that with a transpose. */
    private static final int FETCH_COST = 16;

    private static final int LINE = 16; // elements in a cache line

    @Override
    public void multiply(Product product, Matrix a, Right b, Base base, Matrix c) {
        Call call = new Call(this, product, a, b, c);
        int m = product.m();
        int n = product.n();
        int k = product.k();
        if (bfloat16 || !(b instanceof Plain plain) || !Strassen.pays(m, n, k)) {
            call.plainly(new Box(0, m, 0, n, 0, k), base);
            return;
        }
        call.byHalves(plain, base);
        // What odd sizes leave over.
        int evenM = m - m % 2;
        int evenN = n - n % 2;
        call.plainly(new Box(0, evenM, 0, evenN, k - k % 2, k % 2), Base.RESULT);
        call.plainly(new Box(0, evenM, evenN, n % 2, 0, k), base);
        call.plainly(new Box(evenM, m % 2, 0, n, 0, k), base);
    }

    @Override
    public int packedSize(int k, int n) {
        return LINE + ceilDiv(k, depth(k)) * NativeBlock.words(bfloat16, depth(k)) * ceilDiv(n, PANEL) * PANEL;
    }

    @Override
    public Packed pack(Matrix b, boolean transposed, int k, int n, float[] to) {
        Plain plain = new Plain(b, transposed, k, n);
        Packed packed = new Packed(to, NativeBlock.lineStart(to), k, n);
        int depth = depth(k);
        int parts = Math.max(ceilDiv(n, MAX_COLUMNS), threadsFor((long) FETCH_COST * k * n));
        workers.ranges(n, share(n, parts, PANEL), (from, end) -> {
            for (int term = 0; term < k; term += depth) {
                NativeBlock.of(bfloat16, 1, end - from, Math.min(depth, k - term))
                        .pack(plain, new Place(term, from), to, panelsAt(packed, term, from));
            }
        });
        return packed;
    }

    /** Cuts k into equal runs that a block can sum. */
    private int depth(int k) {
        return share(k, ceilDiv(k, NativeBlock.maxTerms(bfloat16)), 2);
    }

    /** A packed operand is [runs of terms, panels, the run's words, PANEL]. */
    private int panelsAt(Packed b, int term, int column) {
        int terms = Math.min(depth(b.k()), b.k() - term);
        return b.start()
                + NativeBlock.words(bfloat16, term) * ceilDiv(b.n(), PANEL) * PANEL
                + column * NativeBlock.words(bfloat16, terms);
    }

    private int threadsFor(long work) {
        return (int) Math.max(1, Math.min(workers.available(), work / WORK_PER_THREAD));
    }

    /** Some rows and columns of the result, and some terms of their sums. */
    record Box(int row, int rows, int column, int columns, int term, int terms) {}

    @FunctionalInterface
    private interface BlockAction {
        void run(NativeBlock block, int row, int column, int term);
    }

    private record Call(NativeGemm gemm, Product product, Matrix a, Right b, Matrix c) {
        void plainly(Box box, Base base) {
            boolean streams = box.rows() <= STREAMED_ROWS && !product.transposeA() && !product.transposeB();
            eachBlock(box, (block, row, column, term) -> {
                Left left = new Left(a, product.transposeA(), new Place(row, term));
                Result result = new Result(c, term == box.term() ? base : Base.RESULT, new Place(row, column));
                if (b instanceof Packed packed) {
                    block.multiply(left, packed.panels(), gemm.panelsAt(packed, term, column), result);
                } else if (streams) {
                    block.stream(left, (Plain) b, new Place(term, column), result);
                } else {
                    block.multiply(left, (Plain) b, new Place(term, column), result);
                }
            });
        }

        void byHalves(Plain plain, Base base) {
            int m = product.m() / 2;
            int n = product.n() / 2;
            int k = product.k() / 2;
            eachBlock(new Box(0, m, 0, n, 0, k), (block, row, column, term) -> {
                for (Strassen.Step step : Strassen.STEPS) {
                    Left left = new Left(a, product.transposeA(), step.left().place(row, term, m, k));
                    Base start = term == 0 && step.isFirst() ? base : Base.RESULT;
                    Result result = new Result(c, start, step.result().place(row, column, m, n));
                    block.multiply(left, plain, step.right().place(term, column, k, n), result);
                }
            });
        }

        private void eachBlock(Box box, BlockAction action) {
            if (box.rows() == 0 || box.columns() == 0 || box.terms() == 0) {
                return;
            }
            int threads = gemm.threadsFor((long) (box.rows() + FETCH_COST) * box.columns() * box.terms());
            int down = 1;
            for (int parts = 2; parts <= threads; parts++) {
                if (threads % parts == 0 && cost(box, parts, threads / parts) < cost(box, down, threads / down)) {
                    down = parts;
                }
            }
            int height = blockSize(box.rows(), down, MAX_ROWS, TILE_ROWS);
            int width = blockSize(box.columns(), threads / down, MAX_COLUMNS, PANEL);
            int depth = gemm.depth(box.terms());
            int across = ceilDiv(box.columns(), width);
            gemm.workers.run(ceilDiv(box.rows(), height) * across, task -> {
                int row = task / across * height;
                int column = task % across * width;
                int rows = Math.min(height, box.rows() - row);
                int columns = Math.min(width, box.columns() - column);
                for (int term = 0; term < box.terms(); term += depth) {
                    NativeBlock block =
                            NativeBlock.of(gemm.bfloat16, rows, columns, Math.min(depth, box.terms() - term));
                    action.run(block, box.row() + row, box.column() + column, box.term() + term);
                }
            });
        }

        /** Cuts a size into blocks of at most {@code limit}, so that each of the threads gets as many. */
        private static int blockSize(int size, int threads, int limit, int multiple) {
            return share(size, ceilDiv(ceilDiv(size, limit), threads) * threads, multiple);
        }

        /** A thread's multiply-adds for each term, fetching included. */
        private double cost(Box box, int down, int across) {
            double height = share(box.rows(), down, TILE_ROWS);
            double width = Math.min(box.columns(), share(box.columns(), across, PANEL));
            double left = height * Math.ceil(width / MAX_COLUMNS) * (product.transposeA() ? 2 : 1);
            double right = width * Math.ceil(height / MAX_ROWS) * (product.transposeB() ? 2 : 1);
            return height * width + FETCH_COST * (left + right);
        }
    }
}
