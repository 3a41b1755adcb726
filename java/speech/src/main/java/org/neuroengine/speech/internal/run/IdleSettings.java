package org.neuroengine.speech.internal.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Reads;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * Speaks up about settings that were changed and do nothing. The pipeline and the kind of model each say which they read.
 * A setting counts as changed if it differs from the built-in recipe that this one is most like.
 */
final class IdleSettings {
    private final Recipe recipe;
    private final ModelKind kind;

    IdleSettings(Recipe recipe) {
        this.recipe = recipe;
        kind = Kinds.of(recipe);
    }

    /** Without these, a run's scores would be taken for something that they are not. */
    void refuseWhatCannotApply() {
        if (recipe.transfer().from() != null && !kind.can(Capability.TRANSFER)) {
            throw new BadInputException("--from works with the encoder-decoder, CTC and wav2vec, not with this model.");
        }
        if (recipe.data().control().equals("shuffled-labels") && !kind.can(Capability.TEXT)) {
            throw new BadInputException(
                    "data.control: shuffled-labels shuffles the texts, which this model does not learn from, so it would be no control. Use length-only.");
        }
    }

    /** The keys that nothing reads, each with the reason. */
    Map<String, String> unread() {
        Reads pipeline = recipe.pipeline().reads();
        boolean chosen = !recipe.data().testBlocks().isEmpty() && !recipe.data().validation();
        Reads rest = kind.reads(recipe).unless(chosen, "data.test_blocks names the test trials", "data.split");
        Map<String, String> reasons = new LinkedHashMap<>();
        for (String key : recipe.values().keySet()) {
            Optional<String> reason = key.startsWith("pipeline.") ? pipeline.whyNot(key) : rest.whyNot(key);
            reason.ifPresent(why -> reasons.put(key, why));
        }
        return reasons;
    }

    /** What comes unchanged from a run that this one builds on is no news. */
    void tellTraining(List<Trial> trials, @Nullable ModelFile origin, @Nullable ModelFile pretrained, Context context) {
        List<String> changed = changed();
        if (origin != null) {
            changed.retainAll(recipe.differences(origin.recipe()));
        }
        if (pretrained != null) {
            List<String> unlike = recipe.differences(pretrained.recipe());
            changed.removeIf(key -> key.startsWith("pipeline.") && !unlike.contains(key));
        }
        if (recipe.training().epochs() == recipe.transfer().wholeEpochs()) { // --epochs sets both
            changed.remove(origin == null ? "transfer.whole_epochs" : "training.epochs");
        }
        tell(changed, unread(), context);
        tellData(trials, context);
        if (hasDayLayers(pretrained)
                || (kind.can(Capability.PRETRAINING) && recipe.training().dayLayers())) {
            context.notice(
                    "training.day_layers of a pretrained model does nothing for its context vectors, which are computed without those layers. Set it on the model that decodes.");
        }
    }

    private static boolean hasDayLayers(@Nullable ModelFile model) {
        return model != null && !model.frontEnd().days().isEmpty();
    }

    /** Features depend on nothing but the data and the pipeline. */
    void tellPreprocessing(List<Trial> trials, Context context) {
        Map<String, String> reasons = unread();
        for (String key : recipe.values().keySet()) {
            if (key.startsWith("data.")
                    && !key.matches("data\\.(split|.*_blocks|other_tasks|validation|control|subjects)")) {
                reasons.remove(key);
            } else if (!key.startsWith("pipeline.") || key.equals("pipeline.features")) {
                reasons.put(key, "preprocess reads one recording and runs only the pipeline's own steps");
            }
        }
        tell(changed(), reasons, context);
        tellData(trials, context);
    }

    /** Of an ensemble, a setting is idle if it is so for every member. */
    void tellDecoding(List<Recipe> partners, Context context) {
        Map<String, String> reasons = unread();
        reasons.keySet().removeIf(key -> !key.startsWith("decoding."));
        for (Recipe partner : partners) {
            reasons.keySet().retainAll(new IdleSettings(partner).unread().keySet());
        }
        tell(changed(), reasons, context);
    }

    /** Of the settings for what files leave open, where these leave nothing. */
    private void tellData(List<Trial> trials, Context context) {
        Map<String, String> reasons = new LinkedHashMap<>();
        if (trials.stream()
                .noneMatch(trial -> Recordings.hasSeries(trial.source().file()))) {
            reasons.put("data.series", "files of this format hold one series");
        }
        if (trials.stream()
                .noneMatch(trial -> Recordings.hasLayouts(trial.source().file()))) {
            reasons.put("data.layout", "files of this format have a fixed layout");
        }
        tell(changed(), reasons, context);
        Double rate = recipe.data().rate();
        if (rate != null && trials.stream().allMatch(trial -> trial.source().rate() != rate)) {
            context.notice(
                    "data.rate does nothing here: the data states its own, %s Hz. pipeline.feature_rate resamples.",
                    Require.plain(trials.get(0).source().rate()));
        }
    }

    private List<String> changed() {
        List<String> fewest = List.copyOf(recipe.values().keySet());
        for (String name : kind.recipes()) {
            List<String> differences = recipe.differences(Recipes.load(name));
            fewest = differences.size() < fewest.size() ? differences : fewest;
        }
        return new ArrayList<>(fewest);
    }

    private static void tell(List<String> changed, Map<String, String> reasons, Context context) {
        Map<String, List<String>> byReason = new LinkedHashMap<>();
        reasons.forEach((key, reason) -> {
            if (changed.contains(key)) {
                byReason.computeIfAbsent(reason, unused -> new ArrayList<>()).add(key);
            }
        });
        byReason.forEach((reason, keys) -> context.notice(
                "%s %s nothing here: %s.", String.join(", ", keys), keys.size() == 1 ? "does" : "do", reason));
    }
}
