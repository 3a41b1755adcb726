package org.neuroengine.speech.internal.model.encoderdecoder;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.encoderdecoder.EncoderDecoderModel.Details;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.model.text.Phonemes;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.scoring.ErrorRates;
import org.neuroengine.speech.internal.training.Course;
import org.neuroengine.speech.internal.training.Input;

/** Trains an encoder-decoder on a job's trials. */
final class EncoderDecoderTraining {
    private final Job job;
    private final EncoderDecoderSettings settings;
    private final Recipe.Decoding decoding;

    EncoderDecoderTraining(Job job) {
        this.job = job;
        settings = (EncoderDecoderSettings) job.recipe().model();
        decoding = job.recipe().decoding();
    }

    ModelFile train() {
        Details details = details();
        noteNewSentences();
        Sentences reader = new Sentences(settings, job.frontEnd(), job.context());
        List<Sentence> examples =
                reader.examples(job.split().train(), job.split().testTerritory(), details);
        List<Input> test = reader.inputs(job.split().test(), Map.of());
        if (examples.stream().anyMatch(sentence -> sentence.words().length > decoding.maxWords())) {
            job.context()
                    .notice(
                            "Some sentences have more than decoding.max_words (%d) words, so they cannot be decoded whole.",
                            decoding.maxWords());
        }
        Vocabulary vocabulary = new Vocabulary(details.vocabulary());
        Course<Sentence, EncoderDecoder> course =
                new Course<>(examples, network -> curvePoint(network, vocabulary, test));
        Map<String, HostTensor> weights =
                job.train(parameters -> details.build(parameters, settings, job.frontEnd()), course, job.inherited());
        return job.finished(details, weights);
    }

    /** It learns whole sentences, and does badly on others. */
    private void noteNewSentences() {
        Set<List<String>> learnt =
                job.split().train().stream().map(Trial::words).collect(Collectors.toSet());
        List<Trial> test = job.split().test();
        long unseen =
                test.stream().filter(trial -> !learnt.contains(trial.words())).count();
        if (2 * unseen > test.size()) {
            job.context()
                    .notice(
                            "%d of the %d held-out sentences are not among the training sentences. An encoder-decoder needs sentences that repeat; --recipe ctc suits this data.",
                            unseen, test.size());
        }
    }

    private Map<String, Double> curvePoint(EncoderDecoder network, Vocabulary vocabulary, List<Input> test) {
        List<List<Guess>> guesses = new BeamSearch(network, vocabulary, decoding).decode(test);
        Transcription transcription = new Transcription(job.split().test(), guesses, vocabulary::known);
        return Map.of("test_wer", ErrorRates.mean(transcription.references(), transcription.predictions()));
    }

    private Details details() {
        List<String> vocabulary = vocabulary();
        List<Trial> trials = job.split().train();
        boolean mfccs = settings.auxiliary().equals("mfcc")
                && trials.stream().anyMatch(trial -> trial.source().audio() != null);
        List<String> phonemes = settings.auxiliary().equals("phonemes") ? new Phonemes().classes(trials) : List.of();
        if (!mfccs && phonemes.size() < 2 && !settings.auxiliary().equals("none")) {
            job.context()
                    .notice(
                            phonemes.isEmpty()
                                    ? "There is no audio, so the MFCC head is left out."
                                    : "There are no phonemes, so their head is left out.");
        }
        return new Details(vocabulary, mfccs, phonemes.size() < 2 ? List.of() : phonemes);
    }

    /** The words of a model that this one starts from keep their numbers. */
    private List<String> vocabulary() {
        Vocabulary own = settings.vocabulary() == null
                ? Vocabulary.of(job.split().train().stream().flatMap(trial -> trial.words().stream()))
                : Vocabulary.read(Path.of(settings.vocabulary()));
        Set<String> tokens = new LinkedHashSet<>();
        if (job.origin() != null) {
            tokens.addAll(job.origin().details(Details.class).vocabulary());
        }
        tokens.addAll(own.tokens());
        return List.copyOf(tokens);
    }
}
