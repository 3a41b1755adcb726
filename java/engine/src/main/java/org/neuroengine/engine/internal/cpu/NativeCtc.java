package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.neuroengine.engine.internal.backend.Lattice;
import org.neuroengine.engine.internal.backend.Workspace;

/** The forward pass of {@link CpuCtc} by {@code native/cpu/ctc.h}. Each thread has room for the largest sequence. */
record NativeCtc(Workers workers, Lattice lattice, float[] occupancy) {
    void forward(float[] scores, float[] losses, Workspace workspace) {
        int batch = lattice.states().size();
        long largest = 0;
        for (int sequence = 0; sequence < batch; sequence++) {
            largest = Math.max(largest, roomFor(sequence));
        }
        float[][] rooms = new float[Math.min(batch, workers.available())][];
        for (int i = 0; i < rooms.length; i++) {
            rooms[i] = of(workspace.take(Math.toIntExact(largest)));
        }
        AtomicInteger next = new AtomicInteger();
        workers.run(rooms.length, thread -> {
            for (int sequence = next.getAndIncrement(); sequence < batch; sequence = next.getAndIncrement()) {
                losses[sequence] = (float) -align(sequence, scores, rooms[thread]);
            }
        });
    }

    private long roomFor(int sequence) {
        int frames = lattice.starts()[sequence + 1] - lattice.starts()[sequence];
        return (frames + 4L) * 2 * (lattice.states().get(sequence).length + 4);
    }

    private double align(int sequence, float[] scores, float[] room) {
        int[] states = lattice.states().get(sequence);
        int classes = lattice.classes();
        int from = lattice.starts()[sequence];
        int to = lattice.starts()[sequence + 1];
        Objects.checkIndex(0, states.length);
        for (int label : states) {
            Objects.checkIndex(label, classes);
        }
        Bounds.checkRange(scores, from, to, classes);
        Bounds.checkRange(occupancy, from, to, classes);
        Bounds.check(room, 0, roomFor(sequence));
        return Jni.align(states, states.length, scores, from * classes, to - from, classes, occupancy, room);
    }

    private static final class Jni {
        static native double align(
                int[] states,
                int count,
                float[] scores,
                int first,
                int frames,
                int classes,
                float[] occupancy,
                float[] room);
    }
}
