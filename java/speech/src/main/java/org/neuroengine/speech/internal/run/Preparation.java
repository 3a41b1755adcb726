package org.neuroengine.speech.internal.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.FeatureEncoder;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.model.Provenance;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.pipeline.Electrodes;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.pipeline.PipelineFit;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;

/** Makes a job of a recipe and its split: reads the models that it builds on, and fits its front end. */
public final class Preparation {
    private final Recipe recipe;
    private final Split split;
    private final Map<String, Electrodes> chosen;
    private final Context context;

    public Preparation(Recipe recipe, Split split, Context context) {
        this(recipe, split, Map.of(), context);
    }

    /** {@code chosen} has the channels of the subjects whose choice is made already. */
    Preparation(Recipe recipe, Split split, Map<String, Electrodes> chosen, Context context) {
        this.chosen = chosen;
        this.recipe = recipe;
        this.split = split;
        this.context = context;
    }

    /** {@code started} is run before anything is written to the folder. */
    public Job job(RunFolder folder, Runnable started) {
        ModelFile origin = read(recipe.transfer().from());
        ModelFile pretrained = read(recipe.pipeline().features());
        if (origin != null && Kinds.of(origin.recipe()) != Kinds.of(recipe)) {
            throw new BadInputException(
                    "--from %s: it is another kind of model than the recipe's.",
                    String.valueOf(recipe.transfer().from()));
        }
        new IdleSettings(recipe).tellTraining(split.train(), origin, pretrained, context);
        FrontEnd frontEnd = pretrained == null ? fitted() : through(pretrained);
        return new Job(recipe, split, frontEnd, origin, provenance(origin, pretrained), folder, started, context);
    }

    private static @Nullable ModelFile read(@Nullable String run) {
        return run == null ? null : ModelArchive.read(Path.of(run));
    }

    private FrontEnd fitted() {
        Map<String, Pipeline> pipelines = new LinkedHashMap<>();
        for (String subject : Trial.bySubject(split.train()).keySet()) {
            Split own = split.ofSubject(subject);
            Electrodes electrodes = chosen.get(subject);
            if (electrodes == null) {
                electrodes = PipelineFit.electrodes(recipe.pipeline(), own.train(), context);
            }
            pipelines.put(subject, PipelineFit.fit(recipe.pipeline(), own, electrodes, context));
        }
        DoubleSummaryStatistics rates =
                pipelines.values().stream().mapToDouble(Pipeline::rate).summaryStatistics();
        if (rates.getMax() > 1.001 * rates.getMin()) {
            throw new BadInputException(
                    "The subjects' features are at %s to %s Hz. Set pipeline.feature_rate to one rate.",
                    rates.getMin(), rates.getMax());
        }
        return new FrontEnd(pipelines, days(), null, lengthOnly());
    }

    /** The pretrained model's own front end, with that model as its last stage. */
    private FrontEnd through(ModelFile pretrained) {
        ModelKind kind = Kinds.of(pretrained.recipe());
        if (!kind.can(Capability.PRETRAINING) || Kinds.of(recipe).can(Capability.PRETRAINING)) {
            throw new BadInputException(
                    "--features %s: this takes a run of the recipe wav2vec, for a model that decodes.",
                    String.valueOf(recipe.pipeline().features()));
        }
        FrontEnd own = pretrained.frontEnd();
        List<List<String>> days = days();
        if (own.subjects().size() == 1) { // its one input layer reads whoever these trials are from
            days = days.stream()
                    .map(day -> List.of(own.subjects().get(0), day.get(1)))
                    .toList();
        }
        FeatureEncoder encoder =
                kind.encoder(pretrained.recipe().model(), own.sensors(), own.rate(), pretrained.weights());
        return new FrontEnd(own.pipelines(), days, encoder, lengthOnly());
    }

    /** The subject and day of each day layer, in order of days. */
    private List<List<String>> days() {
        boolean learnt =
                Kinds.of(recipe).reads(recipe).whyNot("training.day_layers").isEmpty();
        if (!recipe.training().dayLayers() || !learnt) {
            return List.of();
        }
        Set<List<String>> seen = new LinkedHashSet<>();
        for (Trial trial : split.train()) {
            seen.add(List.of(trial.subject(), trial.session().day()));
        }
        List<List<String>> days = new ArrayList<>(seen);
        days.sort(Comparator.comparing(day -> day.get(1), Names.NATURAL));
        return days;
    }

    private boolean lengthOnly() {
        return recipe.data().control().equals("length-only");
    }

    private Provenance provenance(@Nullable ModelFile origin, @Nullable ModelFile pretrained) {
        Provenance provenance = Provenance.of(split.train());
        if (Kinds.of(recipe).can(Capability.RESCORING)) {
            // With data.validation, others stand in for the test trials, which the split then holds as its validation.
            provenance = provenance.reserving(recipe.data().validation() ? split.validation() : split.test());
        }
        if (origin != null) {
            provenance = provenance.and(origin.provenance());
        }
        if (pretrained != null) {
            provenance = provenance.and(pretrained.provenance());
        }
        int seen = provenance.countSeen(split.test());
        if (seen > 0) {
            context.notice(
                    "The model that this one builds on was trained on %d of the test trials, so the scores are not held out.",
                    seen);
        }
        return provenance;
    }
}
