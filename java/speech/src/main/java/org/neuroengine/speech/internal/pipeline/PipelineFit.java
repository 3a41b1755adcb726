package org.neuroengine.speech.internal.pipeline;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;

/** Settles a pipeline's channels and statistics on the training trials. */
public final class PipelineFit {
    private PipelineFit() {}

    public static Pipeline fit(PipelineSettings settings, Split split, Context context) {
        List<Stage> stages = settings.stages();
        Source first = split.train().get(0).source();
        Pipeline pipeline;
        try (Recording recording = first.open()) {
            Electrodes electrodes = electrodes(settings, recording, split.train(), context);
            Chain chain = new Chain(recording, first, electrodes, List.of(), context);
            stages.forEach(stage -> stage.addTo(chain));
            pipeline = new Pipeline(
                    stages, electrodes, first.rate(), chain.signal().rate(), chain.origins(), null);
        }
        if (!stages.contains(new Stage.ZScore())) {
            return pipeline;
        }
        Moments moments = new Moments(pipeline.width());
        pipeline.forEach(split.train(), split.test(), context, (frames, index) -> moments.add(frames));
        return pipeline.with(new Pipeline.Statistics(moments.means(), moments.deviations()));
    }

    private static Electrodes electrodes(
            PipelineSettings settings, Recording recording, List<Trial> trials, Context context) {
        Path file = trials.get(0).source().file();
        List<String> present =
                recording.contents().channels().stream().map(Channel::name).toList();
        List<String> names =
                settings.channels().isEmpty() ? present : Electrodes.find(settings.channels(), present, file);
        Grid grid = settings.grid() == null ? null : Grid.parse(settings.grid());
        if (grid != null && grid.size() != names.size()) {
            throw new BadInputException(
                    "%s: a %s grid has %d electrodes, and there are %d channels. Pick the grid's with --channels.",
                    file, grid, grid.size(), names.size());
        }
        Map<String, String> faults = new LinkedHashMap<>();
        // Only referencing lets one channel spoil others, and only raw voltages can be compared with each other.
        if (settings.stages().stream().anyMatch(Stage.Reference.class::isInstance)) {
            faults.putAll(ChannelScreen.faults(names, trials));
        }
        Electrodes.find(settings.keep(), present, file).forEach(faults::remove);
        Electrodes.find(settings.exclude(), present, file).forEach(name -> faults.put(name, "as asked"));
        Electrodes electrodes =
                new Electrodes(names, names.stream().filter(faults::containsKey).toList(), grid);
        String reasons = electrodes.excluded().stream()
                .map(name -> name + " (" + faults.get(name) + ")")
                .collect(Collectors.joining(", "));
        if (electrodes.used().isEmpty()) {
            throw new BadInputException("%s: no channel is usable: %s.", file, reasons);
        }
        if (!reasons.isEmpty()) {
            context.notice("Leaving out the channels %s. --set pipeline.keep=NAME keeps one.", reasons);
        }
        return electrodes;
    }
}
