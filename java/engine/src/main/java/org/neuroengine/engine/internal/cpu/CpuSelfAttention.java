package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Heads;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Workspace;
import org.neuroengine.engine.internal.cpu.Gemm.Base;
import org.neuroengine.engine.internal.cpu.ScoreLoops.Block;

/**
 * Self-attention. A task is one head of one sequence, and takes its frames a block at a time, each against only the
 * frames that it sees. No score outlives its block: the backward pass computes them again.
 */
final class CpuSelfAttention implements FusedKernels.SelfAttentionBackward {
    /** Whole tiles of the product, and few enough that a causal block wastes little. */
    private static final int BLOCK_ROWS = 60;

    // The three parts of a row of the input.
    private static final int QUERIES = 0;
    private static final int KEYS = 1;
    private static final int VALUES = 2;

    private final CpuKernels cpu;
    private final Heads heads;
    private final float[] x;
    private final Workspace workspace;
    private final ScoreLoops softmax;
    private final ScoreLoops.Sight sight;
    private final int blockSize;

    /** One thread's scratch: two blocks, and the gradient of each offset's bias. */
    private record Room(float[] scores, float[] gradients, float[] dBias) {}

    CpuSelfAttention(CpuKernels cpu, Heads heads, float[] x, float[] distance, Workspace workspace) {
        this.cpu = cpu;
        this.heads = heads;
        this.x = x;
        this.workspace = workspace;
        softmax = cpu.loops() instanceof NativeLoops ? new NativeScoreLoops() : new ScoreLoops();
        int behind = Math.min(heads.behind(), heads.longest() - 1);
        int ahead = Math.min(heads.ahead(), heads.longest() - 1);
        float[] bias = new float[behind + 1 + ahead];
        for (int i = 0; i < bias.length; i++) {
            bias[i] = distance[heads.bias(i - behind)];
        }
        sight = new ScoreLoops.Sight(behind, ahead, (float) heads.scale(), bias, heads.mask());
        blockSize = BLOCK_ROWS * Math.min(heads.longest(), behind + BLOCK_ROWS + ahead);
    }

    void forward(float[] y) {
        eachTask(task -> task.forward(y));
    }

    @Override
    public void run(Storage dy, Storage dx, Storage dDistance) {
        int tasks = heads.sequences() * heads.count();
        float[] sums = of(workspace.take(tasks * heads.biases()));
        eachTask(task -> task.backward(of(dy), of(dx), sums));
        cpu.reduction().reduce(Reduction.SUM, new Fold(1, tasks, heads.biases()), sums, of(dDistance), 0);
    }

    private void eachTask(Consumer<Task> work) {
        int tasks = heads.sequences() * heads.count();
        Room[] rooms = new Room[Math.min(tasks, cpu.workers().available())];
        for (int i = 0; i < rooms.length; i++) {
            rooms[i] = new Room(
                    of(workspace.take(blockSize)), of(workspace.take(blockSize)), new float[sight.bias().length]);
        }
        AtomicInteger next = new AtomicInteger();
        cpu.workers().run(rooms.length, thread -> {
            for (int task = next.getAndIncrement(); task < tasks; task = next.getAndIncrement()) {
                work.accept(new Task(task, rooms[thread]));
            }
        });
    }

    private final class Task {
        private final int index;
        private final Room room;
        private final int head;
        private final int start;
        private final int length;

        Task(int index, Room room) {
            this.index = index;
            this.room = room;
            head = index % heads.count();
            start = heads.starts()[index / heads.count()];
            length = heads.length(index / heads.count());
        }

        void forward(float[] y) {
            for (int frame = 0; frame < length; frame += BLOCK_ROWS) {
                Block block = block(frame);
                int seen = frame - block.own();
                dots(block, part(x, QUERIES, frame), part(x, KEYS, seen), room.scores());
                softmax.weigh(cpu.loops(), sight, block, room.scores());
                sumAlongRows(block, room.scores(), part(x, VALUES, seen), output(y, frame));
            }
        }

        /** {@code sums} is [tasks, biases]. */
        void backward(float[] dy, float[] dx, float[] sums) {
            clear(part(dx, KEYS, 0));
            clear(part(dx, VALUES, 0));
            Arrays.fill(room.dBias(), 0);
            for (int frame = 0; frame < length; frame += BLOCK_ROWS) {
                Block block = block(frame);
                int seen = frame - block.own();
                dots(block, part(x, QUERIES, frame), part(x, KEYS, seen), room.scores());
                dots(block, output(dy, frame), part(x, VALUES, seen), room.gradients());
                softmax.weighBackward(cpu.loops(), sight, block, room.scores(), room.gradients(), room.dBias());
                sumAlongRows(block, room.gradients(), part(x, KEYS, seen), part(dx, QUERIES, frame));
                addDownColumns(block, room.gradients(), part(x, QUERIES, frame), part(dx, KEYS, seen));
                addDownColumns(block, room.scores(), output(dy, frame), part(dx, VALUES, seen));
            }
            int at = index * heads.biases();
            Arrays.fill(sums, at, at + heads.biases(), 0);
            for (int i = 0; i < room.dBias().length; i++) {
                sums[at + heads.bias(i - sight.behind())] += room.dBias()[i];
            }
        }

        private Block block(int frame) {
            int rows = Math.min(BLOCK_ROWS, length - frame);
            int from = Math.max(0, frame - sight.behind());
            int to = Math.min(length, frame + rows + sight.ahead());
            return new Block(rows, to - from, frame - from, start + frame, head * length + from);
        }

        /** This head's queries, keys or values from a frame on. */
        private Matrix part(float[] array, int part, int frame) {
            int width = heads.width();
            return Matrix.dense(array, ((start + frame) * 3 + part) * width + head * heads.size(), 3 * width);
        }

        private Matrix output(float[] array, int frame) {
            return Matrix.dense(array, (start + frame) * heads.width() + head * heads.size(), heads.width());
        }

        private void clear(Matrix part) {
            for (int frame = 0; frame < length; frame++) {
                Arrays.fill(part.array(), part.offset(frame), part.offset(frame) + heads.size(), 0);
            }
        }
    }

    /** The block's values = ofRows · ofColumnsᵀ. */
    private void dots(Block block, Matrix ofRows, Matrix ofColumns, float[] values) {
        Product product = new Product(block.rows(), block.columns(), heads.size(), false, true);
        cpu.gemm().multiply(product, ofRows, ofColumns, Base.ZERO, Matrix.dense(values, 0, block.columns()));
    }

    /** result = the block's values · ofColumns. */
    private void sumAlongRows(Block block, float[] values, Matrix ofColumns, Matrix result) {
        Product product = new Product(block.rows(), heads.size(), block.columns(), false, false);
        cpu.gemm().multiply(product, Matrix.dense(values, 0, block.columns()), ofColumns, Base.ZERO, result);
    }

    /** result += the block's valuesᵀ · ofRows. */
    private void addDownColumns(Block block, float[] values, Matrix ofRows, Matrix result) {
        Product product = new Product(block.columns(), heads.size(), block.rows(), true, false);
        cpu.gemm().multiply(product, Matrix.dense(values, 0, block.columns()), ofRows, Base.RESULT, result);
    }
}
