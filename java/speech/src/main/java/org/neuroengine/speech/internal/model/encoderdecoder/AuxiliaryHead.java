package org.neuroengine.speech.internal.model.encoderdecoder;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.signal.internal.audio.Mfcc;
import org.neuroengine.speech.internal.model.text.Sentence;

/** Predicts one subject's MFCCs or phonemes from the middle of the encoder. */
final class AuxiliaryHead {
    private final EncoderDecoderSettings settings;
    private final int subject;
    private final Linear hidden;
    private final Linear output;

    AuxiliaryHead(
            Parameters parameters,
            EncoderDecoderSettings settings,
            int subject,
            int targets,
            IntFunction<Init> weights) {
        this.settings = settings;
        this.subject = subject;
        int inputs = 2 * settings.hidden();
        int units = settings.auxiliaryHidden();
        IntFunction<Init> biases = settings.cell().equals("lstm") ? fanIn -> Init.constant(0.1) : weights;
        hidden = new Linear(parameters.child("hidden"), inputs, units, weights.apply(inputs), biases.apply(inputs));
        output = new Linear(parameters.child("output"), units, targets, weights.apply(units), biases.apply(units));
    }

    /** Half the squared error, or the cross-entropy, of all frames of this subject that have a target. */
    Optional<Tensor> loss(Sequences middle, List<Sentence> sentences, Dropout dropout) {
        int[] own = IntStream.range(0, sentences.size())
                .filter(i -> sentences.get(i).input().subject() == subject
                        && sentences.get(i).targetFrames() > 0)
                .toArray();
        Dropout masks = dropout.of(own);
        if (own.length == 0) {
            return Optional.empty();
        }
        Sequences states = own.length == sentences.size() ? middle : middle.select(own);
        Tensor predicted = output.apply(
                masks.apply(states.map(frames -> hidden.apply(frames).relu()), settings.dropout())
                        .frames());
        Stream<Sentence> heard = IntStream.of(own).mapToObj(sentences::get);
        if (settings.auxiliary().equals("phonemes")) {
            return Optional.of(predicted
                    .crossEntropy(heard.flatMapToInt(sentence -> IntStream.of(requireNonNull(sentence.phonemes())))
                            .toArray())
                    .sum());
        }
        Tensor targets = predicted
                .device()
                .sequences(
                        heard.map(sentence -> requireNonNull(sentence.mfccs())).toList(), Mfcc.COEFFICIENTS)
                .frames();
        return Optional.of(predicted.subtract(targets).square().sum().multiply(0.5));
    }
}
