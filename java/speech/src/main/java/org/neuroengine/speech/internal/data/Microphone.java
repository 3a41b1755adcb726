package org.neuroengine.speech.internal.data;

import java.nio.file.Path;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.signal.internal.Buffered;
import org.neuroengine.signal.internal.Mended;
import org.neuroengine.signal.internal.Signal;

/** The first channel of a source's audio, with sample 0 at the start of the source's stretch. */
public final class Microphone implements Signal, AutoCloseable {
    private final Recording recording;
    private final Signal samples;
    private final long shift;

    public Microphone(Source source) {
        Path file = source.audio();
        if (file == null) {
            throw new BadInputException("%s: it has no audio. Give a trial table with an audio column.", source.file());
        }
        double start = source.extent().start();
        if (file.equals(source.file())) {
            try (Recording neural = source.open()) {
                recording = Recordings.open(
                        file, new ReadOptions(neural.contents().extras().audio(), ""));
                start += neural.contents().extras().origin()
                        - recording.contents().extras().origin();
            }
        } else {
            recording = Recordings.open(file);
        }
        double rate = recording.contents().channels().get(0).rate();
        if (Double.isNaN(rate)) {
            recording.close();
            throw new BadInputException("%s: audio must state its rate. Save it as WAV.", file);
        }
        samples = new Mended(new Buffered(new Recorded(recording, new int[] {0}, rate), 1 << 16, 1 << 18), gap -> {});
        shift = Math.round(start * rate);
    }

    /** Refuses a trial that ends after its audio. */
    public void require(Trial trial) {
        if (trial.local().end() > length() / rate() + 0.1) {
            throw new BadInputException(
                    "%s: the trial ends at %.2f s and its audio at %.2f s. They must share one clock.",
                    trial.place(), trial.span().end(), samples.length() / rate());
        }
    }

    @Override
    public double rate() {
        return samples.rate();
    }

    @Override
    public long length() {
        return Math.max(1, samples.length() - shift);
    }

    @Override
    public int channels() {
        return 1;
    }

    @Override
    public float[] read(long from, int count) {
        return samples.readPadded(from + shift, count);
    }

    @Override
    public void close() {
        recording.close();
    }
}
