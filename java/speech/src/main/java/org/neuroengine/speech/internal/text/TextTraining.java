package org.neuroengine.speech.internal.text;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.Digest;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.pipeline.PipelineFit;
import org.neuroengine.speech.internal.recipe.EncoderDecoderSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.store.Metrics;
import org.neuroengine.speech.internal.store.ModelFile;
import org.neuroengine.speech.internal.store.RunFolder;
import org.neuroengine.speech.internal.training.Learner;
import org.neuroengine.speech.internal.training.Trainer;

/** Trains an encoder-decoder on a split and tests it. */
public final class TextTraining {
    private final Recipe recipe;
    private final EncoderDecoderSettings settings;
    private final Split split;
    private final Context context;
    private final Vocabulary vocabulary;
    private final Pipeline pipeline;
    private final List<Sentence> examples;
    private final List<FloatBuffer> testFeatures;

    /** Reads and checks all the data. */
    public TextTraining(Recipe recipe, Split split, Context context) {
        this.recipe = recipe;
        this.split = split;
        this.context = context;
        settings = (EncoderDecoderSettings) recipe.model();
        vocabulary = settings.vocabulary() == null
                ? Vocabulary.of(split.train().stream().flatMap(trial -> trial.words().stream()))
                : Vocabulary.read(Path.of(settings.vocabulary()));
        pipeline = PipelineFit.fit(recipe.pipeline(), split, context);
        examples = Sentences.examples(split, pipeline, vocabulary, settings, context);
        testFeatures = Sentences.features(split.test(), List.of(), pipeline, settings, context);
        if (examples.stream()
                .anyMatch(
                        sentence -> sentence.words().length > recipe.decoding().maxWords())) {
            context.notice(
                    "Some sentences have more than decoding.max_words (%d) words, so they cannot be decoded whole.",
                    recipe.decoding().maxWords());
        }
    }

    public Metrics run(RunFolder folder) {
        boolean mfccs = examples.stream().anyMatch(sentence -> sentence.mfccs() != null);
        if (!mfccs && settings.auxiliary().equals("mfcc")) {
            context.notice("There is no audio, so the MFCC head is left out.");
        }
        EncoderDecoder.Sizes sizes = Sentences.sizes(settings, pipeline, vocabulary, mfccs);
        try (Learner<Sentence, EncoderDecoder> learner = new Learner<>(
                parameters -> new EncoderDecoder(parameters, settings, sizes), recipe.training(), context)) {
            context.notice(
                    "Training %,d weights on %d trials of %d features, on %s.",
                    learner.averaged().parameters().count(), examples.size(), pipeline.width(), context.device());
            folder.writeHistory(new Trainer<>(learner, recipe.training(), folder.checkpoint(), fingerprint(), context)
                    .train(
                            examples,
                            network -> Map.of(
                                    "test_wer",
                                    requireNonNull(test(network).scores().test().get("wer")))));
            ModelFile.Provenance provenance = ModelFile.Provenance.of(split.train());
            new ModelFile(
                            recipe,
                            pipeline,
                            vocabulary.tokens(),
                            provenance,
                            learner.averaged().parameters().save())
                    .write(folder.model());
            Transcription result = test(learner.averaged());
            WholeFile.write(folder.predictions(), result.table());
            return Metrics.of(result.scores(), provenance, split.test(), context.device());
        }
    }

    private Transcription test(EncoderDecoder network) {
        List<int[]> words = new BeamSearch(network, recipe.decoding()).decode(testFeatures);
        return new Transcription(
                split.test(), words.stream().map(vocabulary::decode).toList(), vocabulary);
    }

    /** Of the trials rather than their features, whose last bits differ between devices. */
    private String fingerprint() {
        Digest digest = new Digest()
                .add(vocabulary.tokens().toString())
                .add(pipeline.origins().toString());
        split.train()
                .forEach(trial -> digest.add(trial.fingerprint())
                        .add(trial.words().toString())
                        .add(String.valueOf(trial.source().audio() != null)));
        return digest.hex();
    }
}
