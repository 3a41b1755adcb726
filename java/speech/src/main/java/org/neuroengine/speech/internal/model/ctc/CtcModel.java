package org.neuroengine.speech.internal.model.ctc;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Tensor;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.language.NGrams;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.model.text.Streamer;
import org.neuroengine.speech.internal.model.text.Transcriber;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;

/** A trained CTC network with its lexicon and language model. */
public final class CtcModel implements Transcriber, Streamer {
    private final ModelFile file;
    private final CtcSettings settings;
    private final Spelling spelling;
    private final Supplier<PrefixSearch> searches;
    private final CtcNetwork network;

    /** The transcripts are those of the training trials, for the default language model. */
    record Details(Spelling spelling, List<List<String>> transcripts) {}

    public CtcModel(ModelFile file, Device device) {
        this.file = file;
        settings = (CtcSettings) file.recipe().model();
        Details details = file.details(Details.class);
        spelling = details.spelling();
        searches = searches(details, file.recipe().decoding());
        network = Model.load(
                file.weights(),
                device,
                parameters -> new CtcNetwork(
                        parameters, settings, file.frontEnd(), spelling.tokens().size()));
    }

    /** The words that can be decoded are the language model's and the training transcripts'. */
    static Supplier<PrefixSearch> searches(Details details, Recipe.Decoding decoding) {
        List<String> known =
                details.transcripts().stream().flatMap(List::stream).distinct().toList();
        NGrams language = decoding.languageModel() == null
                ? NGrams.estimate(details.transcripts(), known)
                : NGrams.read(Path.of(decoding.languageModel()), known);
        Lexicon lexicon =
                Lexicon.of(Stream.concat(known.stream(), language.words().stream()), details.spelling(), language);
        return () -> new PrefixSearch(lexicon, language, decoding);
    }

    /** Log-probabilities [frames][tokens] of a whole trial. */
    static List<float[]> scores(CtcNetwork network, Input input) {
        if (input.length() < network.stride()) {
            return List.of();
        }
        try (Scope scope = network.parameters().device().scope()) {
            Tensor scores = network.read(Batch.forTesting(List.of(input)), List.of())
                    .logits()
                    .frames()
                    .logSoftmax();
            float[] values = scores.toFloats();
            return IntStream.range(0, scores.size(0))
                    .mapToObj(t -> Arrays.copyOfRange(values, t * scores.size(1), (t + 1) * scores.size(1)))
                    .toList();
        }
    }

    @Override
    public Dictation dictation(int subject, int day) {
        if (settings.bidirectional() || file.frontEnd().lengthOnly()) {
            throw new BadInputException("A bidirectional model needs the whole sentence, so it cannot stream.");
        }
        return dictation(new Input(
                FloatBuffer.allocate(0), file.frontEnd().sensors().widths().get(subject), subject, day, null));
    }

    private Dictation dictation(Input like) {
        Recipe.Decoding decoding = file.recipe().decoding();
        return new Dictation(
                network,
                searches,
                like,
                (int) Math.ceil(decoding.pauseSeconds() * file.frontEnd().rate() / network.stride()),
                decoding.maxWords());
    }

    @Override
    public Transcription transcribe(List<Trial> trials, Context context) {
        return new Transcription(
                trials,
                file.frontEnd().inputs(trials, Map.of(), context).stream()
                        .map(this::decode)
                        .toList(),
                UnaryOperator.identity());
    }

    private List<Guess> decode(Input input) {
        if (settings.bidirectional()) {
            PrefixSearch search = searches.get();
            scores(network, input).forEach(search::advance);
            return search.finish();
        }
        Dictation dictation = dictation(input);
        List<List<Guess>> sentences = dictation.push(input.frames());
        sentences.add(dictation.finish());
        return Dictation.joined(sentences);
    }

    @Override
    public Outcome test(List<Trial> trials, Context context) {
        Transcription result = transcribe(trials, context);
        List<Input> inputs = file.frontEnd().inputs(trials, Map.of(), context);
        Metrics.Scores scores =
                TokenErrors.of(network, spelling, trials, inputs).addTo(result.scores());
        return new Outcome(scores, result.table(1), List.of());
    }

    @Override
    public Probe<Sentence> probe(List<Trial> trials, Context context) {
        return new Probe<>(
                network,
                CtcTraining.examples(
                        trials, file.frontEnd().inputs(trials, Map.of(), context), spelling, network.stride()));
    }

    @Override
    public void close() {
        network.parameters().close();
    }
}
