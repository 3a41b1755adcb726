package org.neuroengine.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.run.TrainedModel;
import org.neuroengine.speech.internal.support.work.Context;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The arguments of commands that apply a trained model to data. */
final class ModelOptions {
    @CommandLine.Parameters(index = "0", paramLabel = "RUN", description = "A run folder, or its model.safetensors.")
    private Path run;

    @CommandLine.Parameters(
            index = "1..*",
            arity = "0..*",
            paramLabel = "DATA",
            description = "Trial tables, recordings or folders.")
    private List<Path> data = List.of();

    @Option(names = "--test-blocks", paramLabel = "5,6", split = ",", description = "Only these blocks.")
    private List<String> blocks = new ArrayList<>();

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Changes a decoding setting, as in beam_width=8.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Mixin
    private DataOptions reading;

    Path run() {
        return run;
    }

    List<Path> data() {
        return data;
    }

    TrainedModel model() {
        return TrainedModel.read(run).with(settings);
    }

    DataSet.Defaults defaults(TrainedModel model) {
        return reading.over(model.defaults());
    }

    List<Trial> trials(TrainedModel model, Context context) {
        if (data.isEmpty()) {
            throw new BadInputException("Give DATA after the run: a trial table, a recording or a folder.");
        }
        return model.readTrials(data, defaults(model), blocks, context);
    }
}
