package org.neuroengine.speech.internal.training;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Noise;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Seeds;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.recipe.Recipe;

/** The way into every network: the batch with its augmentation, the day's layer, and then the subject's. */
public final class Intake {
    /** The parts of a network that belong to one participant, and that transfer makes anew. */
    public static final List<String> PRIVATE = List.of("day", "input", "auxiliary");

    /** The longest that a time mask is, as a share of its example. */
    private static final double MASK_SHARE = 0.05;

    private final Device device;
    private final List<Day> days = new ArrayList<>();

    /** Kept as the difference from the identity, so that weight decay pulls towards that. */
    private record Day(Linear change) {}

    public Intake(Parameters parameters, Sensors sensors) {
        device = parameters.device();
        for (int subject : sensors.days()) {
            int width = sensors.widths().get(subject);
            days.add(new Day(new Linear(
                    parameters.child(dayLayer(days.size())), width, width, Init.constant(0), Init.constant(0))));
        }
    }

    /** The name of a day's layer among the parameters. */
    public static String dayLayer(int day) {
        return "day." + day;
    }

    /** An input layer for each subject, from its width. */
    public static <T> List<T> perSubject(
            Parameters parameters, Sensors sensors, BiFunction<Parameters, Integer, T> layer) {
        return IntStream.range(0, sensors.widths().size())
                .mapToObj(i -> layer.apply(
                        parameters.child("input." + i), sensors.widths().get(i)))
                .toList();
    }

    /** {@code layer} is given a subject and some of its examples. The results are in the batch's order. */
    public Sequences apply(Batch<? extends Example> batch, BiFunction<Integer, Sequences, Sequences> layer) {
        Map<List<Integer>, List<Integer>> groups = new LinkedHashMap<>();
        for (int i = batch.from(); i < batch.to(); i++) {
            Input input = batch.whole().get(i).input();
            groups.computeIfAbsent(List.of(input.subject(), input.day()), key -> new ArrayList<>())
                    .add(i);
        }
        List<Sequences> parts = new ArrayList<>();
        for (List<Integer> members : groups.values()) {
            Input first = batch.whole().get(members.get(0)).input();
            parts.add(layer.apply(first.subject(), throughDay(first.day(), features(batch, members))));
        }
        if (parts.size() == 1) {
            return parts.get(0);
        }
        List<Integer> order = groups.values().stream().flatMap(List::stream).toList();
        return new Sequences(
                        Tensor.concat(0, parts.stream().map(Sequences::frames).toList()),
                        parts.stream()
                                .flatMapToInt(part -> IntStream.of(part.lengths()))
                                .toArray())
                .select(IntStream.range(batch.from(), batch.to())
                        .map(order::indexOf)
                        .toArray());
    }

    /** An example's noise depends on its place in the whole batch. */
    private Sequences features(Batch<? extends Example> batch, List<Integer> members) {
        List<Input> inputs = new ArrayList<>();
        long[] seeds = new long[members.size()];
        for (int member : members) {
            seeds[inputs.size()] = Seeds.derive(batch.seed(), -1 - member);
            inputs.add(batch.whole().get(member).input());
        }
        Recipe.Augmentation settings = batch.augmentation();
        Noise noise = new Noise(
                settings.whiteNoise(),
                settings.offsetNoise(),
                settings.channelDropout(),
                settings.timeMasks(),
                MASK_SHARE);
        return batch.tap().apply(inputs, device.sequences(inputs, noise, seeds));
    }

    private Sequences throughDay(int day, Sequences features) {
        return day < 0
                ? features
                : features.map(x -> x.add(days.get(day).change().apply(x)));
    }
}
