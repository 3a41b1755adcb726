package org.neuroengine.speech.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.neuroengine.engine.Device;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.formats.internal.wav.Wav;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.model.text.Transcriber;
import org.neuroengine.speech.internal.pipeline.PipelineSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * Changes every key of every built-in recipe and pipeline. A key that is said to be read must change the result or be
 * refused. All the others, changed together, must each be named in a notice and leave the result as it was.
 */
class SettingsTest extends Workbench {
    /** Keys that are read, and that this data gives nothing to do. */
    private static final Set<String> EXCUSED = Set.of(
            "model.kind", // another kind is another recipe
            "data.tier", // picks from a file of labels, which only some models open
            "data.microphone", // picks among the series of an NWB file
            "pipeline.keep", // keeps a bad channel, and none is: see PipelineTest
            "model.segment_samples", // the longest, and these segments are as short as can be
            "model.segment_seconds", // the same
            "model.skip_misfits", // leaves out trials that are too short for their text, and none is
            "model.patience", // stops a long run early: see Wav2VecTest
            "decoding.pause_seconds", // ends a sentence at a pause, and these trials have none: see CtcTest
            "decoding.merge_states"); // frees places in a full beam, mostly to the same end

    /** What makes a run take milliseconds, for the recipes that read the key. */
    private static final Map<String, String> TINY = pairs("""
            pipeline.name=as-is pipeline.feature_rate=50 training.epochs=3 training.batch_size=32 training.warmup_updates=1
            model.filters=4 model.hidden=4 model.layers=2 model.embedding=4 model.auxiliary_hidden=4 model.width=4
            model.components=4 model.growth=2 model.mels=4 model.window_seconds=0.1 model.window_frames=3
            model.heads=2 model.head_size=2 model.frame_rate=25 model.patch_seconds=0.1
            decoding.beam_width=4 training.cosine_updates=5""");

    /** Other values, for keys whose own value does not suggest one. {@code @} is the folder of the data. */
    private static final Map<String, String> OTHER = pairs("""
            data.rate=500 data.series=nothing data.layout=channel-by-time data.subjects=nobody data.split=words
            data.test_blocks=1 data.control=length-only pipeline.name=yuan|none pipeline.channels=1-3 pipeline.exclude=2 pipeline.keep=1
            pipeline.grid=3x3 pipeline.reference=bipolar|average pipeline.band=80-120 pipeline.cycles=3 pipeline.z_score=recording|training pipeline.mains=55
            pipeline.feature_rate=40 pipeline.features=@/none pipeline.steps=[{step: log}] training.schedule=cosine|constant
            transfer.from=@/none decoding.language_model=@/words.txt decoding.vocoder=@/none model.cell=gru|lstm
            model.auxiliary=none model.loss=sum|mean model.vocabulary=@/words.txt model.lexicon=@/lexicon.txt
            model.normalisation=segment model.compression=log|none
            model.encoder=transformer|gru model.loss_over=sentences|tokens model.network=mlp|linear model.audio=denoised
            training.batch_days=32|16 data.label_column=task data.tier=nothing data.task=true data.acquisition=nothing data.window=0,0.4""");

    /** What has been shown of a kind's keys. Its recipes share the code behind all but their model sections. */
    private static final Set<List<Object>> SHOWN = new HashSet<>();

    /** Networks this small lose more by waking a second thread than they gain. */
    @AutoClose
    private final Device oneThread = Device.cpu(1);

    private Path data;
    private int runs;
    private final Map<DataSet.Defaults, List<Trial>> read = new HashMap<>();

    /** Of key=value, apart by any space that does not follow a colon. */
    private static Map<String, String> pairs(String text) {
        Map<String, String> pairs = new HashMap<>();
        for (String pair : text.split("(?<!:)\\s+")) {
            pairs.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
        }
        return pairs;
    }

    /** Three blocks of noise, each with two trials, their audio and their phonemes. The first is of another task. */
    @BeforeEach
    void writeData() {
        Random random = new Random(1);
        StringBuilder table = new StringBuilder("recording,onset,duration,text,block,day,task,rate,audio,phonemes\n");
        StringBuilder phonemes = new StringBuilder("onset\tduration\tphoneme\n");
        for (int block = 1; block <= 3; block++) {
            npy(block + ".npy", 2000, 4, (t, c) -> 5 + random.nextGaussian());
            for (int trial = 0; trial < 2; trial++) {
                String words = List.of("a b", "b").get(trial) + " c".repeat(block);
                table.append("%d.npy,%d,0.5,%s,%d,%d,%s,1000,a.wav,a.tsv%n"
                        .formatted(block, trial, words, block, block, block > 1));
            }
        }
        for (int i = 0; i < 9; i++) {
            phonemes.append(0.2 * i)
                    .append("\t0.2\t")
                    .append("xyzw".charAt(i % 4))
                    .append('\n');
        }
        float[] audio = new float[2 * 22_050];
        for (int i = 0; i < audio.length; i++) {
            audio[i] = (float) (0.1 * random.nextGaussian() * Math.sin(i / 3000.0));
        }
        Wav.write(folder.resolve("a.wav"), audio, 22_050);
        text("a.tsv", phonemes.toString());
        text("words.txt", "c\nb\nb\na\nd\n");
        text("lexicon.txt", "a AH\nb B IY\nc S IY\n");
        data = text("trials.csv", table.toString());
    }

    static List<String> recipes() {
        return Recipes.BUILT_IN;
    }

    @ParameterizedTest
    @MethodSource("recipes")
    void everyKeyOfARecipeDoesSomethingOrSaysThatItDoesNot(String name) {
        Recipe recipe = tiny(Recipes.load(name));
        List<String> keys = new ArrayList<>(recipe.values().keySet());
        keys.removeIf(key -> key.startsWith("pipeline.") && !key.matches(".*\\.(name|features)"));
        check(recipe, keys, List.of(this::trained, this::tested));
    }

    static Stream<String> pipelines() {
        return Stream.concat(
                PipelineSettings.names().stream().map(name -> "name=" + name),
                Stream.of("steps=[{step: notch, hz: 60}]"));
    }

    @ParameterizedTest
    @MethodSource("pipelines")
    void everyKeyOfAPipelineDoesSomethingOrSaysThatItDoesNot(String pipeline) {
        Recipe recipe = recipe("lstm", pipeline, "grid=2x2");
        List<String> keys = new ArrayList<>(recipe.values().keySet());
        keys.removeIf(key -> !key.startsWith("pipeline."));
        check(recipe, keys, List.of(this::features));
    }

    @Test
    void aRunThatBuildsOnAnotherTakesItsEpochsOrItsPipelineFromElsewhere() {
        Recipe quick = tiny(Recipes.load("quick"));
        Recipe transfer = quick.with(Map.of(
                "from",
                train("first", quick, data, context).path().toString(),
                "input_epochs",
                "1",
                "whole_epochs",
                "1"));
        check(
                transfer,
                List.of("training.epochs", "training.updates", "transfer.input_epochs", "transfer.whole_epochs"),
                List.of(this::trained));

        Recipe pretraining = tiny(Recipes.load("wav2vec-quick")).with("day_layers", true);
        Recipe through = quick.with(
                "features", train("second", pretraining, data, context).path().toString());
        List<String> keys = new ArrayList<>(through.values().keySet());
        keys.removeIf(key -> !key.startsWith("pipeline.") && !key.equals("training.day_layers"));
        check(through, keys, List.of(this::trained));
        assertThat(notices).anyMatch(notice -> notice.contains("does nothing for its context vectors"));
    }

    @ParameterizedTest
    @CsvSource({"linear", "mlp", "wav2vec-quick"})
    void aControlThatCannotBeAppliedIsRefused(String name) {
        assertThatThrownBy(() -> train("run", recipe(name, "control=shuffled-labels"), data, context))
                .hasMessageContainingAll("data.control", "length-only");
    }

    @Test
    void nothingIsSaidOfABuiltInRecipeOrOfEpochsAndSomethingOfAStoredModelsDecoding() {
        for (String name : Recipes.BUILT_IN) {
            new IdleSettings(Recipes.load(name)).tellTraining(List.of(), null, null, context);
        }
        RunFolder run = train("run", tiny(Recipes.load("quick")).with("whole_epochs", 3), data, context);
        assertThat(notices).noneMatch(notice -> notice.contains("nothing here"));
        TrainedModel.read(run.path())
                .with(Map.of("lm_weight", "2"))
                .open(context)
                .close();
        assertThat(notices).anyMatch(notice -> notice.startsWith("decoding.lm_weight does nothing here"));
    }

    @Test
    void aRateOrALayoutThatTheFileSettlesIsIdle() {
        Recipe recipe = recipe("lstm", "name=none", "rate=500", "layout=channel-by-time", "epochs=3");
        new Preprocessing(folder.resolve("a.wav"), recipe, folder.resolve("out.npy")).write(context);
        for (String key : List.of("data.rate", "data.layout", "training.epochs")) {
            assertThat(notices).anyMatch(notice -> saysIdle(notice, key));
        }
    }

    private static Recipe tiny(Recipe recipe) {
        Map<String, String> changes = new HashMap<>(TINY);
        changes.keySet().retainAll(recipe.values().keySet());
        changes.keySet().removeAll(new IdleSettings(recipe).unread().keySet());
        if (Kinds.of(recipe).can(Capability.PRETRAINING)) {
            changes.remove("pipeline.feature_rate");
        }
        return recipe.with(changes);
    }

    /** Each result costs more than the one before, so it is looked at only if that one shows no change. */
    private void check(Recipe recipe, List<String> keys, List<Function<Recipe, String>> results) {
        Map<String, String> unread = new IdleSettings(recipe).unread();
        Map<Integer, String> known = new HashMap<>();
        IntFunction<String> before =
                i -> known.computeIfAbsent(i, unused -> results.get(i).apply(recipe));
        List<String> silent = new ArrayList<>();
        Recipe idle = recipe;
        for (String key : keys) {
            List<Recipe> others = EXCUSED.contains(key) && !unread.containsKey(key) ? List.of() : others(recipe, key);
            if (unread.containsKey(key)) {
                idle = idle.with(key, others.get(0).values().get(key));
            } else if (!others.isEmpty() && isNew(recipe, key, keys) && !hasAnEffect(others, key, results, before)) {
                silent.add(key);
            }
        }
        assertThat(silent)
                .as("keys that do nothing, though the kind or pipeline says that it reads them")
                .isEmpty();

        int looks = isNew(recipe, "idle keys", keys) ? results.size() : 1;
        for (int i = 0; i < looks; i++) {
            String expected = before.apply(i);
            notices.clear();
            assertThat(results.get(i).apply(idle))
                    .as("after changing " + idle.differences(recipe))
                    .isEqualTo(expected);
        }
        for (String key : idle.differences(recipe)) {
            assertThat(notices).as(key).anyMatch(notice -> saysIdle(notice, key));
        }
    }

    private static boolean isNew(Recipe recipe, String key, List<String> keys) {
        // Leaving one out shows only in synthesised speech, which is slow.
        Object shared = key.startsWith("model.") && !key.equals("model.leave_one_out")
                ? recipe.model()
                : recipe.model().getClass();
        return SHOWN.add(List.of(key, keys, shared, recipe.pipeline()));
    }

    private static boolean saysIdle(String notice, String key) {
        String flag = "--" + key.substring(key.indexOf('.') + 1).replace('_', '-');
        return (notice.contains(key) || notice.contains(flag)) && notice.matches(".* do(es)? nothing .*");
    }

    private boolean hasAnEffect(
            List<Recipe> others, String key, List<Function<Recipe, String>> results, IntFunction<String> before) {
        for (int i = 0; i < results.size(); i++) {
            String unchanged = before.apply(i);
            for (Recipe other : others) {
                notices.clear();
                try {
                    if (!results.get(i).apply(other).equals(unchanged)
                            || notices.stream().anyMatch(notice -> saysIdle(notice, key))) {
                        return true;
                    }
                } catch (BadInputException refusal) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The recipe with each of the other values that it accepts for a key. */
    private List<Recipe> others(Recipe recipe, String key) {
        List<Recipe> others = new ArrayList<>();
        for (Object value : otherValues(key, recipe.values().get(key))) {
            try {
                others.add(recipe.with(Map.of(key, value.toString().replace("@", folder.toString()))));
            } catch (BadInputException outOfRange) {
                // Another of the values will do.
            }
        }
        others.removeIf(other -> other.differences(recipe).isEmpty());
        assertThat(others).as("other values of %s: give one in OTHER", key).isNotEmpty();
        return others;
    }

    private static List<?> otherValues(String key, JsonNode value) {
        if (OTHER.containsKey(key)) {
            return List.of(OTHER.get(key).split("\\|"));
        }
        if (value.isBoolean()) {
            return List.of(!value.asBoolean());
        }
        if (value.isIntegralNumber()) {
            return List.of(value.asLong() + 1, value.asLong() + 2, value.asLong() + 3, 1, 0);
        }
        double number = value.asDouble();
        return value.isNumber() ? List.of(number == 0 ? 0.3 : number / 2, number * 10, 0.1, 0.001) : List.of();
    }

    /** As a run prepares it, with a context that has said nothing yet. */
    private Job job(Recipe recipe) {
        Context fresh = new Context(oneThread, 1, this);
        new IdleSettings(recipe).refuseWhatCannotApply();
        ModelKind kind = Kinds.of(recipe);
        List<Trial> trials = read.computeIfAbsent(
                recipe.data().defaults(), defaults -> DataSet.read(List.of(data), defaults, fresh));
        Split split =
                kind.split(kind.usable(Split.ofSubjects(trials, recipe.data().subjects()), fresh), recipe, fresh);
        return new Preparation(recipe, split, fresh)
                .job(new RunFolder(WholeFile.folder(folder.resolve("run" + runs++))), () -> {});
    }

    private String features(Recipe recipe) {
        Job job = job(recipe);
        return new Digest()
                .add(job.trainingInputs(job.split().train().subList(0, 1))
                        .get(0)
                        .frames())
                .hex();
    }

    private String trained(Recipe recipe) {
        Job job = job(recipe);
        ModelFile model = Kinds.of(recipe).train(job);
        Digest digest = new Digest().add(Documents.json(model.details()));
        // Early stopping may keep the same weights of a run that went otherwise.
        Path history = job.folder().path().resolve("history.csv");
        digest.add(Files.exists(history) ? TextFile.read(history) : "");
        model.weights().values().forEach(tensor -> digest.add(FloatBuffer.wrap(tensor.values())));
        job.split().test().forEach(trial -> digest.add(trial.fingerprint()));
        return digest.hex();
    }

    /** Text comes with its scores, which move more easily than its words do. */
    private String tested(Recipe recipe) {
        Job job = job(recipe);
        ModelKind kind = Kinds.of(recipe);
        if (!kind.can(Capability.TEXT)) {
            Model.Outcome outcome = kind.trainAndTest(job, model -> {});
            return outcome.table()
                    + job.provenance()
                            .metrics(outcome.scores(), job.split().test(), device)
                            .test();
        }
        try (Model model = kind.open(kind.train(job), job.context())) {
            return ((Transcriber) model)
                    .transcribe(job.split().test(), job.context())
                    .table(1 + recipe.decoding().best());
        }
    }
}
