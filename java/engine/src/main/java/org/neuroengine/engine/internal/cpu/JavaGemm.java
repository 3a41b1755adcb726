package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Loops.PACKED_STRIDE;
import static org.neuroengine.engine.internal.cpu.Loops.TILE_DEPTH;
import static org.neuroengine.engine.internal.cpu.Workers.ceilDiv;
import static org.neuroengine.engine.internal.cpu.Workers.share;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Product;

/**
 * Matrix products without native code. A strip of the left operand stays in the first-level cache while a block of the right one streams
 * from the second, and the result is walked along its rows: Java cannot prefetch, so the hardware has to.
 *
 * <p>Each thread takes a rectangle of the result. The order of an element's sum depends on k alone.
 */
final class JavaGemm implements Gemm {
    private static final int BLOCK_ROWS = 43 * 24; // whole tiles of any height
    /** Elements in a packed block of the right operand: half a megabyte. */
    private static final int BLOCK_SIZE = 256 * TILE_DEPTH;

    /** The collector starts a very large array on a page, so that after its header this element starts a cache line. */
    private static final int LINE_START = 12;

    private static final int MAX_BLOCK_COLUMNS = 1024;
    /** Multiply-adds that are worth another thread. */
    private static final long WORK_PER_THREAD = 1 << 18;

    private static final int[] SAME_ROW = new int[BLOCK_ROWS];

    private final Loops loops;
    private final Workers workers;
    private final int tileRows;
    private final int panelWidth;
    private final ThreadLocal<Scratch> scratch;

    private static final class Scratch {
        final float[] left = new float[BLOCK_ROWS * PACKED_STRIDE];
        final float[] right = new float[4 * BLOCK_SIZE]; // large enough for LINE_START to hold
        final int[] resultRows = new int[BLOCK_ROWS];
        final float[] firstRow = new float[MAX_BLOCK_COLUMNS];
        final float[] zeros;
        final float[] edge;
        final int[] edgeRows;

        Scratch(int tileRows, int panelWidth) {
            zeros = new float[panelWidth];
            edge = new float[tileRows * panelWidth];
            edgeRows = IntStream.range(0, tileRows).map(i -> i * panelWidth).toArray();
        }
    }

    JavaGemm(Loops loops, Workers workers) {
        this.loops = loops;
        this.workers = workers;
        int width = 2 * loops.lanes();
        panelWidth = width;
        tileRows = loops.tileRows();
        scratch = ThreadLocal.withInitial(() -> new Scratch(loops.tileRows(), width));
    }

    @Override
    public void multiply(Product product, Matrix a, Right b, Base base, Matrix c) {
        new Call(product, a, b, base, c).run();
    }

    @Override
    public int packedSize(int k, int n) {
        return LINE_START + k * paddedColumns(n);
    }

    private int paddedColumns(int n) {
        return ceilDiv(n, panelWidth) * panelWidth;
    }

    @Override
    public Packed pack(Matrix b, boolean transposed, int k, int n, float[] to) {
        int depth = depth(k);

        workers.ranges(n, 4 * panelWidth, (from, end) -> {
            for (int term = 0; term < k; term += depth) {
                int terms = Math.min(depth, k - term);
                packRight(
                        new Plain(b, transposed, k, n),
                        term,
                        terms,
                        from,
                        end - from,
                        to,
                        LINE_START + term * paddedColumns(n) + from * terms);
            }
        });
        return new Packed(to, LINE_START, k, n);
    }

    private void packRight(Plain b, int term, int terms, int column, int columns, float[] to, int at) {
        Packing.right(loops, b.matrix(), b.transposed(), term, terms, column, columns, to, at);
    }

    /** Cuts k into equal runs that a tile can sum. */
    static int depth(int k) {
        return ceilDiv(k, ceilDiv(k, TILE_DEPTH));
    }

    private final class Call {
        private final Product product;
        private final Matrix a;
        private final Right b;
        private final Base base;
        private final Matrix c;

        Call(Product product, Matrix a, Right b, Base base, Matrix c) {
            this.product = product;
            this.a = a;
            this.b = b;

            this.base = base;
            this.c = c;
        }

        void run() {
            int m = product.m();
            int n = product.n();
            long work = (long) Math.max(m, tileRows) * n * product.k();
            int threads = (int) Math.max(1, Math.min(workers.available(), work / WORK_PER_THREAD));
            int down = 1;
            for (int parts = 2; parts <= threads; parts++) {
                down = threads % parts == 0 && cost(parts, threads / parts) < cost(down, threads / down) ? parts : down;
            }
            int across = threads / down;
            int height = share(m, down, tileRows);
            int width = share(n, across, panelWidth);
            workers.run(threads, part -> {
                int row = part / across * height;
                int column = part % across * width;
                if (row >= m || column >= n) {
                    return;
                }
                if (m <= STREAMED_ROWS
                        && !product.transposeA()
                        && b instanceof Plain plain
                        && !plain.transposed()
                        && plain.matrix() instanceof Matrix.Dense dense) {
                    new StreamedProduct(loops, product, a, dense, base, c)
                            .columns(column, Math.min(n, column + width), scratch.get().right);
                } else {
                    rectangle(row, Math.min(m, row + height), column, Math.min(n, column + width));
                }
            });
        }

        /** A thread's multiply-adds for each term; packing an element costs about 8 of them, or 32 with a transpose. */
        private double cost(int down, int across) {
            double height = share(product.m(), down, tileRows);
            double width = share(product.n(), across, panelWidth);
            return height * width
                    + height * (product.transposeA() ? 32 : 8)
                    + width * Math.ceil(height / BLOCK_ROWS) * (product.transposeB() ? 32 : 8);
        }

        private void rectangle(int rowFrom, int rowTo, int columnFrom, int columnTo) {
            Scratch s = scratch.get();
            int depth = depth(product.k());
            int height = share(rowTo - rowFrom, ceilDiv(rowTo - rowFrom, BLOCK_ROWS), tileRows);
            int widest = Math.min(MAX_BLOCK_COLUMNS, BLOCK_SIZE / depth / panelWidth * panelWidth);
            int width = share(columnTo - columnFrom, ceilDiv(columnTo - columnFrom, widest), panelWidth);
            for (int row = rowFrom; row < rowTo; row += height) {
                int rows = Math.min(height, rowTo - row);
                for (int term = 0; term < product.k(); term += depth) {
                    int terms = Math.min(depth, product.k() - term);
                    Packing.left(a, product.transposeA(), row, rows, term, terms, s.left);
                    for (int column = columnFrom; column < columnTo; column += width) {
                        block(s, row, rows, term, terms, column, Math.min(width, columnTo - column));
                    }
                }
            }
        }

        private void block(Scratch s, int row, int rows, int term, int terms, int column, int columns) {
            float[] right = s.right;
            int rightStart = LINE_START;
            if (b instanceof Packed packed) {
                right = packed.panels();
                rightStart += term * paddedColumns(product.n()) + column * terms;
            } else {
                packRight((Plain) b, term, terms, column, columns, right, rightStart);
            }
            for (int i = 0; i < rows; i++) {
                s.resultRows[i] = c.offset(row + i) + column;
            }
            boolean accumulate = term > 0 || base.result();
            Matrix bias = base.bias();
            if (!accumulate && bias != null) {
                System.arraycopy(bias.array(0), bias.offset(0) + column, s.firstRow, 0, columns);
            } else if (!accumulate) {
                Arrays.fill(s.firstRow, 0, columns, 0);
            }
            for (int i = 0; i < rows; i += tileRows) {
                strip(s, i, Math.min(tileRows, rows - i), columns, terms, right, rightStart, accumulate);
            }
        }

        private void strip(
                Scratch s,
                int row,
                int rows,
                int columns,
                int terms,
                float[] right,
                int rightStart,
                boolean accumulate) {
            float[] result = c.array(0);
            float[] start = accumulate ? result : s.firstRow;
            int[] startRows = accumulate ? s.resultRows : SAME_ROW;
            int left = row * PACKED_STRIDE;
            for (int j = 0; j < columns; j += panelWidth) {
                int panel = rightStart + j * terms;
                if (rows == tileRows && j + panelWidth <= columns) {
                    loops.tile(terms, s.left, left, right, panel, start, startRows, result, s.resultRows, row, j);
                    continue;
                }
                loops.tile(terms, s.left, left, right, panel, s.zeros, SAME_ROW, s.edge, s.edgeRows, 0, 0);
                for (int i = 0; i < rows; i++) {
                    int count = Math.min(panelWidth, columns - j);
                    loops.zip(
                            Binary.ADD,
                            start,
                            startRows[row + i] + j,
                            s.edge,
                            s.edgeRows[i],
                            result,
                            s.resultRows[row + i] + j,
                            count);
                }
            }
        }
    }
}
