package org.neuroengine.speech.internal.model.ctc;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.neuroengine.engine.Parameters;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.language.Language;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Rescorer;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.model.text.Streamer;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Input;

/** A trained CTC network with its lexicon and language model. */
public final class CtcModel implements Rescorer, Streamer {
    private final ModelFile file;
    private final CtcDecoder decoder;

    /** The transcripts are those of the training trials, for the default language model. */
    record Details(Spelling spelling, List<List<String>> transcripts) {
        Language language(Recipe.Decoding decoding, Context context) {
            return decoding.languageModel() == null
                    ? Language.of(transcripts, spelling)
                    : Language.read(Path.of(decoding.languageModel()), transcripts, spelling, context);
        }

        Function<Parameters, CtcNetwork> architecture(Recipe recipe, FrontEnd frontEnd) {
            CtcNetwork.Sizes sizes = new CtcNetwork.Sizes(
                    frontEnd.sensors(), frontEnd.rate(), spelling.tokens().size());
            return parameters -> new CtcNetwork(parameters, (CtcSettings) recipe.model(), sizes);
        }
    }

    CtcModel(ModelFile file, Context context) {
        this.file = file;
        Details details = file.details(Details.class);
        Language language = details.language(file.recipe().decoding(), context);
        CtcNetwork network =
                Model.load(file.weights(), context.device(), details.architecture(file.recipe(), file.frontEnd()));
        decoder = CtcDecoder.of(file, network, details.spelling(), language);
    }

    @Override
    public Streamer.Sentences dictation(int subject, int day) {
        if (!decoder.causal() || file.frontEnd().lengthOnly()) {
            throw new BadInputException(
                    "A bidirectional model needs the whole sentence, so it cannot stream. Nor can one with model.convolutions.");
        }
        int width = file.frontEnd().sensors().widths().get(subject);
        return decoder.dictation(new Input(FloatBuffer.allocate(0), width, subject, day, null));
    }

    @Override
    public Hearing hear(List<Trial> trials, Context context) {
        return hearing(trials, context);
    }

    private CtcHearing hearing(List<Trial> trials, Context context) {
        return new CtcHearing(decoder, trials, file.frontEnd().inputs(trials, Map.of(), context), context);
    }

    @Override
    public Transcription transcribe(List<Trial> trials, Context context) {
        return hearing(trials, context).search(decoder.settings());
    }

    @Override
    public Outcome test(List<Trial> trials, Context context) {
        CtcHearing hearing = hearing(trials, context);
        Transcription result = hearing.search(decoder.settings());
        return decoder.outcome(result, hearing.greedyTokens(), context);
    }

    @Override
    public Probe<Sentence> probe(List<Trial> trials, Context context) {
        return decoder.probe(trials, file.frontEnd().inputs(trials, Map.of(), context), context);
    }

    @Override
    public void close() {
        decoder.network().parameters().close();
    }
}
