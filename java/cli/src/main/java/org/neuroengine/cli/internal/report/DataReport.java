package org.neuroengine.cli.internal.report;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.signal.internal.Spectrum;
import org.neuroengine.speech.internal.pipeline.Electrodes;
import org.neuroengine.speech.internal.run.ChannelSurvey;
import org.neuroengine.speech.internal.support.settings.Names;

/** The page of {@code inspect}. */
public final class DataReport {
    private static final double TOP_HZ = 500;

    private DataReport() {}

    public static void write(Path file, List<ChannelSurvey> surveys, boolean simulated) {
        Html.writePage(
                file,
                "Channels",
                simulated,
                surveys.stream()
                        .flatMap(survey -> Stream.concat(
                                Stream.of(section(survey)),
                                Figures.sections(
                                        survey.contamination() == null
                                                ? List.of()
                                                : survey.contamination().figures())
                                        .stream()))
                        .toList());
    }

    private static Html section(ChannelSurvey survey) {
        Spectrum spectrum = survey.spectrum();
        Electrodes electrodes = survey.electrodes();
        int bins = (int) Math.min(spectrum.power()[0].length, TOP_HZ / spectrum.hzPerBin());
        double[] hz = IntStream.range(1, bins)
                .mapToDouble(k -> k * spectrum.hzPerBin())
                .toArray();
        List<double[]> levels = Stream.of(spectrum.power())
                .map(power -> Arrays.stream(power, 1, Math.max(1, bins))
                        .map(value -> 10 * Math.log10(value))
                        .toArray())
                .toList();
        double floor = levels.stream()
                .flatMapToDouble(DoubleStream::of)
                .filter(Double::isFinite)
                .min()
                .orElse(0);
        Map<String, Double> means = electrodes.used().stream()
                .collect(Collectors.toMap(
                        name -> name,
                        name -> DoubleStream.of(levels.get(electrodes.names().indexOf(name)))
                                        .average()
                                        .orElse(floor)
                                - floor));
        return Html.section(
                survey.subject().isEmpty() ? "Spectra" : survey.subject(),
                "Of the first recording. Left out: "
                        + (electrodes.excluded().isEmpty() ? "none" : Names.list(electrodes.excluded())) + ".",
                Html.row(Stream.of(
                        new LineChart(
                                        "Power in dB above the lowest",
                                        "Hz",
                                        levels.stream()
                                                .map(level -> new LineChart.Line(
                                                        "",
                                                        hz,
                                                        DoubleStream.of(level)
                                                                .map(value -> value - floor)
                                                                .toArray()))
                                                .toList())
                                .html(),
                        new ElectrodeMap("Mean power in dB", electrodes, means).html())));
    }
}
