package org.neuroengine.speech.internal.model.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.speech.Decoder;
import org.neuroengine.speech.Listener;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.TrainedModel;
import org.neuroengine.speech.internal.support.work.Context;

class EnsembleTest extends Workbench {
    /** Proposes one word for one trial, and has an opinion of a few. */
    private record Opinionated(String proposal, Map<String, Double> opinions) implements Rescorer, Rescorer.Hearing {
        @Override
        public Hearing hear(List<Trial> trials, Context context) {
            return this;
        }

        @Override
        public Transcription search(Recipe.Decoding settings) {
            UnaryOperator<List<String>> spelling = words -> words.stream()
                    .map(word -> opinions.containsKey(word) ? word : "?")
                    .toList();
            return new Transcription(List.of(), List.of(List.of(new Guess(List.of(proposal), 0))), spelling);
        }

        @Override
        public List<double[]> scores(List<List<List<String>>> sentences) {
            return List.of(sentences.get(0).stream()
                    .mapToDouble(words -> opinions.getOrDefault(words.get(0), Double.NEGATIVE_INFINITY))
                    .toArray());
        }

        @Override
        public Transcription transcribe(List<Trial> trials, Context context) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Probe<?> probe(List<Trial> trials, Context context) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void close() {}
    }

    private static Path stored(String name) {
        return testData("format-1/" + name + ".safetensors");
    }

    private List<Trial> trials() {
        TrainedModel model = TrainedModel.read(stored("lstm"));
        return model.readTrials(List.of(testData("format-1/data/silent.tsv")), model.defaults(), List.of(), context);
    }

    @Test
    void thePoolIsRankedByTheMeanScoreAndNoModelHasAVeto() {
        Recipe.Decoding settings = recipe("ctc").decoding();
        Ensemble ensemble = new Ensemble(List.of(
                new Ensemble.Member(new Opinionated("a", Map.of("a", -1.0, "b", -2.0)), settings),
                new Ensemble.Member(new Opinionated("b", Map.of("a", -9.0, "b", -2.0, "c", -3.0)), settings),
                new Ensemble.Member(new Opinionated("c", Map.of("a", -8.0, "b", -8.0, "c", -1.0)), settings)));
        Transcription merged = ensemble.transcribe(trials().subList(0, 1), context);

        assertThat(merged.predictions()).containsExactly(List.of("c"));
        assertThat(merged.guesses().get(0).stream().mapToDouble(Guess::score).toArray())
                .containsExactly(new double[] {-2, -4, -6}, within(1e-12));
        assertThat(merged.spelling().apply(List.of("a", "c", "d"))).containsExactly("a", "c", "?");
    }

    /** A CTC beam drops some alignments, which rescoring counts. */
    @ParameterizedTest
    @CsvSource({"lstm, 4, 1e-3", "gru-attention, 4, 1e-3", "ctc, 1000, 2"})
    void aModelScoresItsOwnSentencesAsItsSearchDid(String name, String width, double lost) {
        ModelFile file =
                ModelArchive.read(stored(name)).with(Map.of("beam_width", width, "best", "3", "pause_seconds", "0.1"));
        try (Rescorer model = (Rescorer) Kinds.of(file.recipe()).open(file, context)) {
            Rescorer.Hearing hearing = model.hear(trials(), context);
            List<List<Guess>> found = hearing.propose(file.recipe().decoding()).guesses();
            List<List<List<String>>> sentences = new ArrayList<>();
            found.forEach(
                    guesses -> sentences.add(guesses.stream().map(Guess::words).toList()));
            List<double[]> scores = hearing.scores(sentences);
            List<List<List<String>>> strange = Collections.nCopies(found.size(), List.of(List.of("жук")));
            assertThat(hearing.scores(strange).get(0)).containsExactly(Double.NEGATIVE_INFINITY);
            for (int trial = 0; trial < found.size(); trial++) {
                assertThat(scores.get(trial)).hasSizeGreaterThan(1);
                for (int i = 0; i < scores.get(trial).length; i++) {
                    assertThat(scores.get(trial)[i] - found.get(trial).get(i).score())
                            .isBetween(-1e-3, lost);
                }
            }
        }
    }

    @Test
    void theLibraryMergesRunsOfEitherKind() {
        Path data = testData("format-1/data/silent.tsv");
        try (Decoder alone = Decoder.load(stored("lstm"), device);
                Decoder twice = Decoder.loadEnsemble(List.of(stored("lstm"), stored("lstm")), device, Map.of());
                Decoder mixed = Decoder.loadEnsemble(List.of(stored("ctc"), stored("lstm")), device, Map.of());
                Decoder swapped = Decoder.loadEnsemble(List.of(stored("lstm"), stored("ctc")), device, Map.of())) {
            assertThat(twice.decode(data, Listener.SILENT)).isEqualTo(alone.decode(data, Listener.SILENT));
            assertThat(mixed.decode(data, Listener.SILENT)).isEqualTo(swapped.decode(data, Listener.SILENT));
            assertThatThrownBy(() -> mixed.stream(mixed.channels(), 500)).hasMessageContaining("cannot stream");
        }
        assertThatThrownBy(() -> Decoder.loadEnsemble(List.of(stored("ctc"), stored("hmm")), device, Map.of()))
                .hasMessageContainingAll("hmm.safetensors", "cannot join an ensemble");
    }
}
