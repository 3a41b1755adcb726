package org.neuroengine.engine.internal.cpu;

import java.nio.FloatBuffer;
import java.util.Arrays;
import org.neuroengine.engine.internal.backend.Assembly;
import org.neuroengine.engine.internal.backend.HostSeries;

/** Copies a batch's series into place, and adds each piece's noise while the piece is in the cache. */
record CpuAssembly(Loops loops, Workers workers, Assembly batch, float[] y) {
    private static final int PIECE_SIZE = 4 * Workers.GRAIN;

    /** Some frames of the series that starts at {@code start} in y. */
    private record Piece(int item, FloatBuffer values, int start, int frame, int frames) {}

    /** What the noise of one series is made from. {@code offsets} and {@code gains} have an element for each channel. */
    record Channels(float white, float[] offsets, float[] gains) {}

    /** Threads share out the series, or the pieces of a single one. */
    void run() {
        int[] starts = new int[batch.series().size()];
        for (int item = 1; item < starts.length; item++) {
            starts[item] = starts[item - 1] + Assembly.size(batch.series().get(item - 1));
        }
        int height = Workers.ceilDiv(PIECE_SIZE, batch.width());
        workers.run(starts.length, item -> {
            HostSeries series = batch.series().get(item);
            FloatBuffer values = Assembly.read(series);
            workers.ranges(
                    series.length(),
                    height,
                    (from, to) -> copy(new Piece(item, values, starts[item], from, to - from)));
        });
    }

    private void copy(Piece piece) {
        int from = piece.frame() * batch.width();
        piece.values().get(piece.values().position() + from, y, piece.start() + from, piece.frames() * batch.width());
        if (!batch.noise().isNone()) {
            addNoise(piece);
            mask(piece);
        }
    }

    private void addNoise(Piece piece) {
        int width = batch.width();
        Channels channels = new Channels((float) batch.noise().white(), new float[width], new float[width]);
        for (int c = 0; c < width; c++) {
            channels.offsets()[c] = batch.offset(piece.item(), c);
            channels.gains()[c] = batch.gain(piece.item(), c);
        }
        long state = batch.seeds()[piece.item()] + (piece.frame() + 2L) * width * Assembly.GAMMA;
        loops.addNoise(state, channels, piece.frames(), y, piece.start() + piece.frame() * width);
    }

    private void mask(Piece piece) {
        int[] masks = batch.masks(piece.item());
        for (int at = 0; at < masks.length; at += 2) {
            int from = Math.max(masks[at], piece.frame());
            int to = Math.min(masks[at + 1], piece.frame() + piece.frames());
            if (from < to) {
                Arrays.fill(y, piece.start() + from * batch.width(), piece.start() + to * batch.width(), 0);
            }
        }
    }
}
