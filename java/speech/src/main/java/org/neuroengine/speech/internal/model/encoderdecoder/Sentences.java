package org.neuroengine.speech.internal.model.encoderdecoder;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.signal.internal.audio.Mfcc;
import org.neuroengine.speech.internal.data.Microphone;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.text.Phonemes;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Input;

/** Turns trials into what the encoder-decoder reads and predicts. */
record Sentences(EncoderDecoderSettings settings, FrontEnd frontEnd, Context context) {
    List<Input> inputs(List<Trial> trials, Map<Source, List<Span>> unseen) {
        double most = settings.maxSeconds();
        long cut =
                trials.stream().filter(trial -> trial.span().duration() > most).count();
        if (cut > 0) {
            context.notice(
                    "Reading only the first %s s (model.max_seconds) of %d longer trials.", Require.plain(most), cut);
        }
        return frontEnd.inputs(
                trials.stream().map(trial -> trial.limitedTo(most)).toList(), unseen, context);
    }

    /** With the auxiliary targets that the model has a head for and the trials have files for. */
    List<Sentence> examples(List<Trial> trials, Map<Source, List<Span>> unseen, EncoderDecoderModel.Details details) {
        List<Input> inputs = inputs(trials, unseen);
        Vocabulary vocabulary = new Vocabulary(details.vocabulary());
        Phonemes phonemes = new Phonemes();
        Sentence[] sentences = new Sentence[trials.size()];
        Trial.bySource(trials).forEach((source, indices) -> {
            try (Microphone audio =
                    details.mfccs() && source.audio() != null ? new Microphone(source, context) : null) {
                for (int i : indices) {
                    Trial trial = trials.get(i);
                    double[] times = times(trial, inputs.get(i).length());
                    sentences[i] = new Sentence(
                            inputs.get(i),
                            vocabulary.encode(trial.words()),
                            audio == null ? null : mfccs(audio, trial, times),
                            details.phonemes().isEmpty() || source.phonemes() == null
                                    ? null
                                    : phonemes.at(trial, times, details.phonemes()));
                }
            }
        });
        return List.of(sentences);
    }

    /** Of the last sample of each of the encoder's frames, in the order that it reads them. */
    private double[] times(Trial trial, int samples) {
        double rate = frontEnd.rate();
        int stride = ModelSettings.stride(rate, settings.frameRate());
        int frames = (samples + stride - 1) / stride;
        return IntStream.range(0, frames)
                .map(i -> settings.reverses() ? i : frames - 1 - i)
                .mapToDouble(back -> (trial.local().from(rate) + samples - 1 - (long) back * stride) / rate)
                .toArray();
    }

    private static FloatBuffer mfccs(Microphone audio, Trial trial, double[] times) {
        audio.require(trial);
        Mfcc mfcc = new Mfcc(audio);
        FloatBuffer frames = FloatBuffer.allocate(times.length * Mfcc.COEFFICIENTS);
        DoubleStream.of(times).forEach(time -> frames.put(mfcc.at(time)));
        return frames.flip();
    }
}
