package org.neuroengine.speech.internal.text;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Recordings;
import org.neuroengine.signal.internal.Buffered;
import org.neuroengine.signal.internal.Mended;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.audio.Mfcc;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.Require;
import org.neuroengine.speech.internal.data.Recorded;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.recipe.EncoderDecoderSettings;

/** Turns trials into what the encoder-decoder reads and predicts. */
final class Sentences {
    private Sentences() {}

    static EncoderDecoder.Sizes sizes(
            EncoderDecoderSettings settings, Pipeline pipeline, Vocabulary vocabulary, boolean mfccs) {
        return new EncoderDecoder.Sizes(
                pipeline.width(),
                settings.stride(pipeline.rate()),
                vocabulary.tokens().size(),
                mfccs);
    }

    static List<FloatBuffer> features(
            List<Trial> trials,
            List<Trial> unseen,
            Pipeline pipeline,
            EncoderDecoderSettings settings,
            Context context) {
        double most = settings.maxSeconds();
        long cut =
                trials.stream().filter(trial -> trial.span().duration() > most).count();
        if (cut > 0) {
            context.notice(
                    "Reading only the first %s s (model.max_seconds) of %d longer trials.", Require.plain(most), cut);
        }
        return pipeline.features(
                trials.stream().map(trial -> trial.limitedTo(most)).toList(), unseen, context);
    }

    static List<Sentence> examples(
            Split split, Pipeline pipeline, Vocabulary vocabulary, EncoderDecoderSettings settings, Context context) {
        List<Trial> trials = split.train();
        List<FloatBuffer> features = features(trials, split.test(), pipeline, settings, context);
        FloatBuffer[] mfccs = new FloatBuffer[trials.size()];
        Pipeline.bySource(trials).forEach((source, indices) -> {
            Path file = source.audio();
            if (file == null || !settings.auxiliary().equals("mfcc")) {
                return;
            }
            try (Recording recording = Recordings.open(file)) {
                Signal audio = new Mended(new Buffered(Recorded.audio(recording, file), 1 << 16, 1 << 18), gap -> {});
                for (int i : indices) {
                    mfccs[i] = mfccs(
                            audio,
                            trials.get(i),
                            features.get(i).remaining() / pipeline.width(),
                            pipeline.rate(),
                            settings.stride(pipeline.rate()));
                }
            }
        });
        return IntStream.range(0, trials.size())
                .mapToObj(i -> new Sentence(
                        features.get(i), vocabulary.encode(trials.get(i).words()), mfccs[i]))
                .toList();
    }

    /** At the times of the trial's last feature sample and of every {@code stride}-th before it. */
    static FloatBuffer mfccs(Signal audio, Trial trial, int samples, double rate, int stride) {
        double seconds = audio.length() / audio.rate();
        if (trial.span().end() > seconds + 0.1) {
            throw new BadInputException(
                    "%s: the trial ends at %.2f s and its audio at %.2f s. They must share one clock.",
                    trial.place(), trial.span().end(), seconds);
        }
        Mfcc mfcc = new Mfcc(audio);
        FloatBuffer frames = FloatBuffer.allocate((samples + stride - 1) / stride * Mfcc.COEFFICIENTS);
        for (int sample = samples - 1; sample >= 0; sample -= stride) {
            frames.put(mfcc.at((trial.span().from(rate) + sample) / rate));
        }
        return frames.flip();
    }
}
