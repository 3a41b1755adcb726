package org.neuroengine.speech.internal.model.reconstruction;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.pipeline.Contamination;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.scoring.Figure;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.settings.Reads;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Trainer;

/** The networks that reconstruct the sound of speech. */
public final class ReconstructionKind implements ModelKind {
    @Override
    public Class<ReconstructionSettings> settings() {
        return ReconstructionSettings.class;
    }

    @Override
    public List<String> recipes() {
        return List.of("mlp", "densenet", "seq2seq", "linear");
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.AUDIO);
    }

    @Override
    public Reads reads(Recipe recipe) {
        ReconstructionSettings settings = (ReconstructionSettings) recipe.model();
        String network = settings.network();
        boolean shallow = network.equals("seq2seq") && settings.encoderLayers() + settings.decoderLayers() == 2;
        Reads reads = network.equals("linear")
                ? Trainer.readsWithout(recipe, "the linear model is fitted in one step, and gives no text")
                : Trainer.reads(recipe, "reconstruction gives no text");
        String other = "model.network is " + network;
        return reads.add("decoding.vocoder")
                .unless(network.equals("linear"), other, "model.dropout")
                .unless(
                        shallow,
                        "seq2seq drops only between layers, and its encoder and decoder have one each",
                        "model.dropout")
                .unless(!network.equals("mlp"), other, "model.blocks", "model.width")
                .unless(
                        !network.equals("densenet"),
                        other,
                        "model.depth",
                        "model.growth",
                        "model.reduction",
                        "model.bottleneck")
                .unless(
                        !network.equals("seq2seq"),
                        other,
                        "model.encoder_layers",
                        "model.decoder_layers",
                        "model.bidirectional");
    }

    @Override
    public ModelFile train(Job job) {
        return new ReconstructionTraining(job).train();
    }

    @Override
    public Model open(ModelFile file, Context context) {
        return new ReconstructionModel(file, context.device());
    }

    @Override
    public String baseRecipe() {
        return "linear";
    }

    @Override
    public List<Trial> usable(List<Trial> trials, Context context) {
        List<Trial> heard =
                trials.stream().filter(trial -> trial.source().audio() != null).toList();
        if (heard.isEmpty()) {
            throw new BadInputException(
                    "%s: no trial has audio to reconstruct. Give a trial table with an audio column.",
                    trials.get(0).place());
        }
        if (heard.size() < trials.size()) {
            context.notice("Leaving out %d trials without audio.", trials.size() - heard.size());
        }
        return heard;
    }

    /** The test takes any leave-one-out predictions from training, and looks for the voice in the channels. */
    @Override
    public Model.Outcome trainAndTest(Job job, Consumer<ModelFile> save) {
        Context context = job.context();
        ReconstructionModel.vocoder(job.recipe(), context.device()).close(); // so that bad weights are refused now
        ReconstructionTraining training = new ReconstructionTraining(job);
        ModelFile file = training.train();
        save.accept(file);
        try (ReconstructionModel model = new ReconstructionModel(file, context.device())) {
            Model.Outcome outcome = model.test(job.split().test(), training.leftOut(), context);
            List<Figure> figures = new ArrayList<>(outcome.figures());
            if (!job.recipe().data().validation()) {
                for (int subject = 0; subject < job.frontEnd().subjects().size(); subject++) {
                    figures.addAll(checkContamination(job, subject));
                }
            }
            return new Model.Outcome(outcome.scores(), outcome.table(), figures);
        }
    }

    private static List<Figure> checkContamination(Job job, int subject) {
        List<Trial> trials =
                job.split().ofSubject(job.frontEnd().subjects().get(subject)).train();
        List<String> channels = job.frontEnd().pipeline(subject).electrodes().used();
        Optional<Contamination> check = Contamination.of(trials, channels, job.context());
        if (check.isEmpty()) {
            return List.of();
        }
        if (!check.get().flagged().isEmpty()) {
            job.context()
                    .notice(
                            "The voice itself is in the channels %s, so these scores may not come from the brain. --set pipeline.exclude leaves them out.",
                            Names.list(check.get().flagged()));
        }
        return check.get().figures();
    }
}
