package org.neuroengine.speech.internal.data;

import java.nio.file.Path;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.signal.internal.Buffered;
import org.neuroengine.signal.internal.Mended;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.support.work.Context;

/** The live channel of a source's audio, with sample 0 at the start of the source's stretch. */
public final class Microphone implements Signal, AutoCloseable {
    /** Where the clocks are uneven, the sound is placed anew this often. */
    private static final double PIECE_SECONDS = 0.002;

    private final Recording recording;
    private final Signal samples;
    private final AudioClock clock;
    private final double start;
    private final long length;
    private final Context context;
    private boolean warned;

    public Microphone(Source source, Context context) {
        this.context = context;
        Path file = source.audio();
        if (file == null) {
            throw new BadInputException("%s: it has no audio. Give a trial table with an audio column.", source.file());
        }
        Contents.Extras neural;
        try (Recording electrodes = source.open()) {
            neural = electrodes.contents().extras();
        }
        boolean inside = file.equals(source.file());
        recording = Recordings.open(file, ReadOptions.AUTO.withSeries(inside ? neural.audio() : ""));
        double lead = inside ? neural.origin() - recording.contents().extras().origin() : -source.audioOnset();
        clock = new AudioClock(neural.timeline().at(source.rate()), lead, recording.contents());
        start = source.extent().start();
        try {
            samples = live(recording, file, context);
        } catch (BadInputException e) {
            recording.close();
            throw e;
        }
        double rate = samples.rate();
        length = Math.max(1, Math.round((clock.end(samples.length() / rate) - start) * rate));
    }

    private static Signal live(Recording recording, Path file, Context context) {
        int channel = LiveChannel.of(recording, file, notice -> context.notice("%s", notice));
        double rate = recording.contents().channels().get(channel).rate();
        if (Double.isNaN(rate)) {
            throw new BadInputException("%s: audio must state its rate. Save it as WAV.", file);
        }
        return new Mended(
                new Buffered(new Recorded(recording, new int[] {channel}, rate), 1 << 16, 1 << 18), gap -> {});
    }

    /** Refuses a trial that ends after its audio, and names the first whose audio is silent. */
    public void require(Trial trial) {
        if (trial.local().end() > length() / rate() + 0.1) {
            throw new BadInputException(
                    "%s: the trial ends at %.2f s and its audio at %.2f s. They must share one clock.",
                    trial.place(), trial.span().end(), samples.length() / rate());
        }
        if (!warned && isSilent(trial.local())) {
            warned = true;
            context.notice("%s: the audio is silent throughout this trial. Was the microphone off?", trial.place());
        }
    }

    private boolean isSilent(Span span) {
        int piece = (int) Math.ceil(rate());
        long end = Math.min(length(), span.to(rate()));
        for (long from = span.from(rate()); from < end; from += piece) {
            if (!LiveChannel.isSilent(read(from, (int) Math.min(piece, end - from)), 0, 1)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public double rate() {
        return samples.rate();
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public int channels() {
        return 1;
    }

    @Override
    public float[] read(long from, int count) {
        if (clock.isEven()) {
            return samples.readPadded(from + Math.round(clock.stored(start) * rate()), count);
        }
        int piece = (int) Math.ceil(PIECE_SECONDS * rate());
        float[] sound = new float[count];
        for (int done = 0, part; done < count; done += part) {
            int within = Math.floorMod(from + done, piece);
            part = Math.min(count - done, piece - within);
            double stored = clock.stored(start + (from + done - within) / rate());
            if (!Double.isNaN(stored)) {
                System.arraycopy(samples.readPadded(Math.round(stored * rate()) + within, part), 0, sound, done, part);
            }
        }
        return sound;
    }

    @Override
    public void close() {
        recording.close();
    }
}
