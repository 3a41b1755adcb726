package org.neuroengine.speech.internal.model.kinds;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Safetensors;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.model.FeatureEncoder;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.Provenance;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.Archive;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.training.Sensors;

/** Reads and writes {@code model.safetensors}, for a model of any kind. */
public final class ModelArchive {
    private static final Archive MODEL = new Archive("model", 1);

    /** The start of the names of a pretrained encoder's weights. */
    private static final String ENCODER = "features.";

    /** A front end without its encoder's weights. {@code encoder} is the model section of the encoder's recipe. */
    record Front(
            Map<String, Pipeline> pipelines,
            List<List<String>> days,
            @Nullable JsonNode encoder,
            @Nullable Sensors encoderSensors) {}

    private ModelArchive() {}

    /** From a run folder, or from the file itself. */
    public static ModelFile read(Path run) {
        Path file = Files.isDirectory(run) ? new RunFolder(run).model() : run;
        if (Files.isDirectory(run) && !Files.exists(file)) {
            throw new BadInputException(
                    "%s: there is no %s here. If its training was stopped, finish it with train --resume.",
                    run, RunFolder.MODEL);
        }
        Safetensors contents = MODEL.read(file);
        Recipe recipe = Recipes.stored(contents.metadata().getOrDefault("recipe", ""), file.toString());
        Front front = Archive.field(file, contents, "front_end", Front.class);
        FrontEnd frontEnd = new FrontEnd(
                front.pipelines(),
                front.days(),
                encoder(front, contents, file),
                recipe.data().control().equals("length-only"));
        Map<String, HostTensor> weights = new LinkedHashMap<>(contents.tensors());
        weights.keySet().removeIf(name -> name.startsWith(ENCODER));
        return new ModelFile(
                recipe,
                frontEnd,
                Archive.field(file, contents, "details", JsonNode.class),
                Archive.field(file, contents, "provenance", Provenance.class),
                weights);
    }

    private static @Nullable FeatureEncoder encoder(Front front, Safetensors contents, Path file) {
        if (front.encoderSensors() == null) {
            return null;
        }
        Recipe recipe = Recipes.stored("{\"model\": " + front.encoder() + "}", file.toString());
        double rate = front.pipelines().values().iterator().next().rate();
        return Kinds.of(recipe)
                .encoder(recipe.model(), front.encoderSensors(), rate, Archive.under(ENCODER, contents.tensors()));
    }

    public static void write(ModelFile model, Path file) {
        FrontEnd frontEnd = model.frontEnd();
        FeatureEncoder encoder = frontEnd.encoder();
        Map<String, HostTensor> weights = new LinkedHashMap<>(model.weights());
        Front front = new Front(frontEnd.pipelines(), frontEnd.days(), null, null);
        if (encoder != null) {
            weights.putAll(Archive.prefixed(ENCODER, encoder.weights()));
            front = new Front(
                    frontEnd.pipelines(),
                    frontEnd.days(),
                    Documents.MAPPER.valueToTree(encoder.settings()),
                    encoder.sensors());
        }
        Map<String, String> metadata = new TreeMap<>();
        metadata.put("recipe", Documents.json(model.recipe()));
        metadata.put("front_end", Documents.json(front));
        metadata.put("details", model.details().toString());
        metadata.put("provenance", Documents.json(model.provenance()));
        MODEL.write(file, new Safetensors(weights, metadata));
    }
}
