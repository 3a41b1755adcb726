package org.neuroengine.engine.internal.check;

import static org.neuroengine.engine.internal.check.OpTable.ANY;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Noise;
import org.neuroengine.engine.Residence;
import org.neuroengine.engine.Series;
import org.neuroengine.engine.Tensor;
import org.neuroengine.engine.internal.check.Op.Sample;

/** The op table's row for assembling a batch, by each way that series reach a GPU. */
final class InputOps {
    private static final Noise ALL = new Noise(0.8, 0.3, 0.25, 2, 0.4);

    private enum Way {
        ASKED_FOR,
        EXPECTED,
        KEPT
    }

    private InputOps() {}

    static List<Op> all() {
        Stream<Sample> samples = Stream.of(Way.values())
                .flatMap(way -> Stream.of(
                        batch(way, Noise.NONE, 1, 1),
                        batch(way, ALL, 17, 9, 1, 40),
                        batch(way, new Noise(0, 1, 0, 0, 0), 33, 2, 3),
                        batch(way, ALL, 131, 400, 111)));
        return List.of(Op.of("Device.sequences", samples)
                .refuses("each needs at least one frame", batch(Way.ASKED_FOR, Noise.NONE, 2, 3, 0)));
    }

    private static Sample batch(Way way, Noise noise, int width, int... lengths) {
        return inputs -> {
            Device device = inputs.device();
            Tensor scale = inputs.create("scale", ANY, 1);
            List<Series> series = random(width, lengths);
            List<Series> rotated = new ArrayList<>(series);
            Collections.rotate(rotated, 1);
            long[] seeds = LongStream.range(-1, lengths.length - 1).toArray();
            return () -> {
                Optional<Residence> kept = way == Way.KEPT ? device.keep(series) : Optional.empty();
                List<Tensor> batches = new ArrayList<>();
                // The second upload starts while the first batch may still be reading its own.
                for (List<Series> batch : List.of(series, rotated)) {
                    if (way == Way.EXPECTED) {
                        device.expect(batch);
                    }
                    batches.add(device.sequences(batch, noise, seeds).frames().multiply(scale));
                }
                kept.ifPresent(Residence::close);
                return batches;
            };
        };
    }

    /** None starts at the start of its buffer. */
    private static List<Series> random(int width, int[] lengths) {
        Random random = new Random(1);
        List<Series> series = new ArrayList<>();
        for (int length : lengths) {
            FloatBuffer values = FloatBuffer.allocate(length * width + 1);
            while (values.hasRemaining()) {
                values.put((float) ANY.draw(random));
            }
            series.add(Series.of(values.position(1), width));
        }
        return series;
    }
}
