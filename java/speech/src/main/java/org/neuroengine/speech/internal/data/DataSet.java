package org.neuroengine.speech.internal.data;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Recordings;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.speech.internal.Context;

/** Turns the DATA of a command into trials. */
public final class DataSet {
    private final Catalogue catalogue;
    private final Context context;
    private final Consumer<BadInputException> problems;
    private final List<Trial> trials = new ArrayList<>();
    private int blocks;

    private DataSet(@Nullable Double rate, Context context, Consumer<BadInputException> problems) {
        catalogue = new Catalogue(rate, context);
        this.context = context;
        this.problems = problems;
    }

    /** Stops at the first bad trial. {@code rate} is for recordings that come with none. */
    public static List<Trial> read(List<Path> data, @Nullable Double rate, Context context) {
        return read(data, rate, context, problem -> {
            throw problem;
        });
    }

    /** Hands each bad trial to {@code problems} and goes on. */
    public static List<Trial> read(
            List<Path> data, @Nullable Double rate, Context context, Consumer<BadInputException> problems) {
        DataSet set = new DataSet(rate, context, problems);
        data.forEach(set::add);
        return List.copyOf(set.trials);
    }

    public static boolean isTrialTable(Path file) {
        return List.of("csv", "tsv", "txt").contains(Recordings.extension(file))
                && Table.hasColumn(file, TrialTable.KEY);
    }

    private void add(Path path) {
        if (Files.isDirectory(path)) {
            add(Stream.of("trials.tsv", "trials.csv")
                    .map(path::resolve)
                    .filter(Files::isRegularFile)
                    .findFirst()
                    .orElseThrow(() ->
                            new BadInputException("%s: there is no trials.tsv or trials.csv in this folder.", path)));
        } else if (isTrialTable(path)) {
            trials.addAll(new TrialTable(path, String.valueOf(++blocks), catalogue, context).trials(problems));
        } else {
            String place = path.toString();
            Path file = path.toAbsolutePath().normalize();
            Source source = new Source(file, catalogue.rate(file, OptionalDouble.empty(), place), null, null, false);
            trials.add(new Trial(
                    source, catalogue.span(source, 0, Double.NaN, place), "", String.valueOf(++blocks), "", place));
        }
    }
}
