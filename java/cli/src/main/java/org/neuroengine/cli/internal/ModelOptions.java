package org.neuroengine.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.data.description.Part;
import org.neuroengine.speech.internal.run.Speaker;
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
            description = "Trial tables, descriptions, recordings or folders. More runs before them make an ensemble.")
    private List<Path> rest = List.of();

    @Option(
            names = {"--test-blocks", "--part"},
            paramLabel = "5,6",
            split = ",",
            description = "Only these blocks, or of a published split train, test, unlabelled or all.")
    private List<String> blocks = new ArrayList<>();

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Changes a decoding setting, as in beam_width=8.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Option(
            names = "--subject",
            paramLabel = "NAME",
            description =
                    "Whose signal it is, where DATA does not say. Standard input is by default the first subject's.")
    private String subject = "";

    @Option(
            names = "--day",
            paramLabel = "NAME",
            description = "The day whose layer reads it, where DATA does not say; by default the latest.")
    private String day = "";

    @Mixin
    private DataOptions reading;

    Speaker speaker() {
        return new Speaker(subject, day);
    }

    Path run() {
        return run;
    }

    /** How many of the arguments after the first are runs too. The last may be a folder of data that a model was copied into. */
    private int partners() {
        int count = 0;
        while (count < rest.size() && TrainedModel.isRun(rest.get(count))) {
            count++;
        }
        boolean lastIsData = count > 0 && count == rest.size() && TrainedModel.mayBeData(rest.get(count - 1));
        return lastIsData ? count - 1 : count;
    }

    List<Path> data() {
        return rest.subList(partners(), rest.size());
    }

    TrainedModel model() {
        List<Path> runs = new ArrayList<>(List.of(run));
        runs.addAll(rest.subList(0, partners()));
        return TrainedModel.read(runs).with(settings);
    }

    DataSet.Defaults defaults(TrainedModel model) {
        return reading.over(model.defaults());
    }

    /** {@code usual} is what is taken of a published split if nothing is named. */
    List<Trial> trials(TrainedModel model, Part usual, Context context) {
        if (data().isEmpty()) {
            throw new BadInputException("Give DATA after the run: a trial table, a recording or a folder.");
        }
        List<Trial> all = model.readTrials(data(), defaults(model), List.of(), context);
        return model.assign(speaker(), Split.select(all, blocks, usual, context), context);
    }
}
