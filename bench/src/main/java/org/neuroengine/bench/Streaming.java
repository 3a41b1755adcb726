package org.neuroengine.bench;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.neuroengine.engine.Device;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.speech.Decoder;
import org.neuroengine.speech.SpeechStream;

/** Times a stream from raw voltage to partial text, in chunks of 20 ms on one thread. Its arguments are a CTC run, a float32 or int16 recording, its rate, and the minutes to play. */
public final class Streaming {
    private Streaming() {}

    public static void main(String[] args) {
        double rate = Double.parseDouble(args[2]);
        int frames = (int) Math.round(0.02 * rate);
        try (Device device = Device.cpu(1);
                Decoder decoder = Decoder.load(Path.of(args[0]), device);
                Recording recording = Recordings.open(Path.of(args[1]))) {
            List<Channel> channels = recording.contents().channels();
            int[] all = IntStream.range(0, channels.size()).toArray();
            SpeechStream stream =
                    decoder.stream(channels.stream().map(Channel::name).toList(), rate);
            double[] times = new double[(int) (Double.parseDouble(args[3]) * 60 * rate / frames)];
            int sentences = 0;
            for (int i = 0; i < times.length; i++) {
                float[] chunk = recording.read(all, i % (channels.get(0).samples() / frames) * frames, frames);
                long start = System.nanoTime();
                sentences += stream.push(chunk).size();
                stream.partial();
                times[i] = (System.nanoTime() - start) / 1e6;
                if ((i + 1) % (times.length / 6) == 0) {
                    System.gc();
                    System.out.printf(
                            Locale.ROOT,
                            "%.0f min: %d sentences, %.1f MB of heap in use%n",
                            (i + 1.0) * frames / rate / 60,
                            sentences,
                            ManagementFactory.getMemoryMXBean()
                                            .getHeapMemoryUsage()
                                            .getUsed()
                                    / 1e6);
                }
            }
            Arrays.sort(times);
            System.out.printf(
                    Locale.ROOT,
                    "%d channels, ms a chunk: median %.2f, 99th percentile %.2f, longest %.1f%n",
                    all.length,
                    times[times.length / 2],
                    times[times.length * 99 / 100],
                    times[times.length - 1]);
        }
    }
}
