package org.neuroengine.speech.internal.model;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Safetensors;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.model.wav2vec.ContextEncoder;
import org.neuroengine.speech.internal.model.wav2vec.Wav2VecSettings;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.Archive;
import org.neuroengine.speech.internal.training.Sensors;

/** A trained model with all that decoding needs. {@code details} holds what only its kind has, such as a vocabulary. */
public record ModelFile(
        Recipe recipe, FrontEnd frontEnd, JsonNode details, Provenance provenance, Map<String, HostTensor> weights) {
    public static final String NAME = "model.safetensors";
    private static final Archive MODEL = new Archive("model", 1);
    private static final String ENCODER = "features.";

    /** The times that it learnt from, by the identity of each recording, so that an evaluation can tell what is not held out. */
    public record Provenance(boolean simulated, Map<String, List<Span>> seen) {
        public static Provenance of(List<Trial> train) {
            return new Provenance(
                    train.stream().anyMatch(trial -> trial.source().simulated()),
                    train.stream()
                            .collect(Collectors.groupingBy(
                                    trial -> trial.source().identity(),
                                    TreeMap::new,
                                    Collectors.mapping(Trial::span, Collectors.toList()))));
        }

        public Provenance and(Provenance other) {
            Map<String, List<Span>> both = new TreeMap<>(seen);
            other.seen.forEach((recording, spans) -> both.merge(
                    recording,
                    spans,
                    (a, b) -> Stream.concat(a.stream(), b.stream()).toList()));
            return new Provenance(simulated || other.simulated, both);
        }

        public boolean saw(Trial trial) {
            return seen.getOrDefault(trial.source().identity(), List.of()).stream()
                    .anyMatch(span -> span.overlap(trial.span()) > 1e-6);
        }
    }

    /** A front end without its encoder's weights. */
    record Front(
            Map<String, Pipeline> pipelines,
            List<List<String>> days,
            @Nullable Wav2VecSettings encoder,
            @Nullable Sensors encoderSensors) {}

    /** From a run folder, or from the file itself. */
    public static ModelFile read(Path run) {
        Path file = Files.isDirectory(run) ? run.resolve(NAME) : run;
        if (Files.isDirectory(run) && !Files.exists(file)) {
            throw new BadInputException(
                    "%s: there is no %s here. If its training was stopped, finish it with train --resume.", run, NAME);
        }
        Safetensors contents = MODEL.read(file);
        Recipe recipe = Recipes.parse(contents.metadata().getOrDefault("recipe", ""), file.toString());
        Front front = Archive.field(file, contents, "front_end", Front.class);
        Map<String, HostTensor> weights = new LinkedHashMap<>(contents.tensors());
        weights.keySet().removeIf(name -> name.startsWith(ENCODER));
        ContextEncoder encoder = front.encoder() == null
                ? null
                : new ContextEncoder(
                        front.encoder(),
                        requireNonNull(front.encoderSensors()),
                        Archive.under(ENCODER, contents.tensors()));
        return new ModelFile(
                recipe,
                new FrontEnd(
                        front.pipelines(),
                        front.days(),
                        encoder,
                        recipe.data().control().equals("length-only")),
                Archive.field(file, contents, "details", JsonNode.class),
                Archive.field(file, contents, "provenance", Provenance.class),
                weights);
    }

    public void write(Path file) {
        ContextEncoder encoder = frontEnd.encoder();
        Map<String, HostTensor> all = new LinkedHashMap<>(weights);
        all.putAll(Archive.prefixed(ENCODER, encoder == null ? Map.of() : encoder.weights()));
        Front front = new Front(
                frontEnd.pipelines(),
                frontEnd.days(),
                encoder == null ? null : encoder.settings(),
                encoder == null ? null : encoder.sensors());
        MODEL.write(
                file,
                new Safetensors(
                        all,
                        Map.of(
                                "recipe",
                                Documents.json(recipe),
                                "front_end",
                                Documents.json(front),
                                "details",
                                details.toString(),
                                "provenance",
                                Documents.json(provenance))));
    }

    public <T> T details(Class<T> type) {
        return Documents.parse(Path.of(NAME), details.toString(), type);
    }

    /** With other decoding settings, which are all that can change once a model is trained. */
    public ModelFile with(Map<String, String> settings) {
        Recipe changed = recipe.with(settings);
        List<String> fixed = changed.differences(recipe).stream()
                .filter(key -> !key.startsWith("decoding."))
                .toList();
        if (!fixed.isEmpty()) {
            throw new BadInputException(
                    "%s: only decoding settings can change once a model is trained.", Names.list(fixed));
        }
        return new ModelFile(changed, frontEnd, details, provenance, weights);
    }

    /** New data is read as the training data was. */
    public DataSet.Defaults defaults() {
        return new DataSet.Defaults(
                frontEnd.pipeline(0).inputRate(), recipe.data().defaults().options());
    }
}
