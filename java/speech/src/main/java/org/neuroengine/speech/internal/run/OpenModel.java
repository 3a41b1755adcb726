package org.neuroengine.speech.internal.run;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Adapter;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.audio.ListeningTest;
import org.neuroengine.speech.internal.model.audio.Synthesiser;
import org.neuroengine.speech.internal.model.text.LiveDecoder;
import org.neuroengine.speech.internal.model.text.Streamer;
import org.neuroengine.speech.internal.model.text.Transcriber;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Network;

/** A trained model on a device, and all that can be asked of it. Many threads may use it. */
public final class OpenModel implements AutoCloseable {
    private final TrainedModel trained;
    private final ModelFile file;
    private final Model model;

    OpenModel(TrainedModel trained, Model model) {
        this.trained = trained;
        this.model = model;
        file = trained.file();
    }

    public TrainedModel trained() {
        return trained;
    }

    private <T extends Model> T as(Capability capability, Class<T> role, String refusal) {
        if (!trained.kind().can(capability)) {
            throw new BadInputException("%s", refusal);
        }
        return role.cast(model);
    }

    private Transcription transcribe(List<Trial> trials, Context context) {
        return as(Capability.TEXT, Transcriber.class, "This model gives no text.")
                .transcribe(trials, context);
    }

    /** The likeliest sentence of each trial. */
    public List<String> texts(List<Trial> trials, Context context) {
        return transcribe(trials, context).predictions().stream()
                .map(words -> String.join(" ", words))
                .toList();
    }

    /** TSV, with {@code decoding.best} guesses for each trial. */
    public String table(List<Trial> trials, Context context) {
        return transcribe(trials, context).table(file.recipe().decoding().best());
    }

    /** The consumer is given each trial's position. */
    public void reconstruct(List<Trial> trials, Context context, ObjIntConsumer<Synthesiser.Speech> consumer) {
        as(Capability.AUDIO, Synthesiser.class, "This model gives no audio.").reconstruct(trials, context, consumer);
    }

    /** {@code channels} names the columns of the samples that will come, at a rate in Hz. */
    public LiveDecoder stream(Session session, List<String> channels, double rate, Context context) {
        if (!trained.partners().isEmpty()) {
            throw new BadInputException("An ensemble merges whole sentences, so it cannot stream. Give one run.");
        }
        String refusal = "Only a CTC model, without --features, can stream.";
        if (file.frontEnd().encoder() != null) {
            throw new BadInputException("%s", refusal);
        }
        Streamer streamer = as(Capability.STREAMING, Streamer.class, refusal);
        return new LiveDecoder(streamer, file.frontEnd(), session, channels, rate, context);
    }

    public Metrics evaluate(List<Trial> trials, Context context) {
        List<Trial> scored = scorable(trials, context);
        Metrics metrics =
                trained.provenance().metrics(model.test(scored, context).scores(), scored, context.device());
        return model instanceof Adapter ? metrics.whileAdapting() : metrics;
    }

    /** Its key is kept in the run's folder. */
    public ListeningTest listeningTest(List<Trial> trials, Context context) {
        List<Trial> scored = scorable(trials, context);
        Synthesiser synthesiser =
                as(Capability.AUDIO, Synthesiser.class, "--listening needs a model that reconstructs speech.");
        ListeningTest test = ListeningTest.of(synthesiser.render(scored, context));
        test.writeKey(trained.run(), trained.isSimulated());
        return test;
    }

    private List<Trial> scorable(List<Trial> trials, Context context) {
        List<Trial> usable = trained.kind().usable(trials, context);
        int seen = trained.provenance().countSeen(usable);
        if (seen > 0) {
            context.notice(
                    "The model learnt from %d of these trials, so this is no held-out score. --test-blocks picks others.",
                    seen);
        }
        return usable;
    }

    /** One for each subject. {@code wordsOnly} leaves out the loss of an auxiliary head. */
    public List<Explanation> explain(List<Trial> trials, boolean wordsOnly, Context context) {
        String loss = wordsOnly ? Network.WORD_LOSS : Network.LOSS;
        return Explanation.of(model, file.frontEnd(), trained.kind().usable(trials, context), loss, context);
    }

    @Override
    public void close() {
        model.close();
    }
}
