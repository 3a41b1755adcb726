package org.neuroengine.speech.internal.training;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Seeds;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.recipe.Recipe;

/** The way into every network: augmentation, the copy to the device, the day's layer, and then the subject's. */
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
                    parameters.child("day." + days.size()), width, width, Init.constant(0), Init.constant(0))));
        }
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
        List<Sequences> parts = groups.values().stream()
                .map(members -> {
                    List<Input> inputs = members.stream()
                            .map(i -> augmented(
                                    batch.whole().get(i).input(),
                                    batch.augmentation(),
                                    Seeds.derive(batch.seed(), -1 - i)))
                            .toList();
                    Input first = inputs.get(0);
                    Sequences features = batch.tap()
                            .apply(
                                    inputs,
                                    device.sequences(
                                            inputs.stream().map(Input::frames).toList(), first.width()));
                    return layer.apply(
                            first.subject(),
                            first.day() < 0
                                    ? features
                                    : features.map(x ->
                                            x.add(days.get(first.day()).change().apply(x))));
                })
                .toList();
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

    private static Input augmented(Input input, Recipe.Augmentation settings, long seed) {
        if (settings.equals(Recipe.Augmentation.NONE)) {
            return input;
        }
        SplittableRandom random = new SplittableRandom(seed);
        int width = input.width();
        float[] values = new float[input.length() * width];
        input.frames().duplicate().get(values);
        float[] offsets = new float[width];
        float[] gains = new float[width];
        for (int c = 0; c < width; c++) {
            offsets[c] = (float) (settings.offsetNoise() * noise(random));
            gains[c] =
                    random.nextDouble() < settings.channelDropout() ? 0 : (float) (1 / (1 - settings.channelDropout()));
        }
        float white = (float) settings.whiteNoise();
        for (int at = 0; at < values.length; at += width) {
            for (int c = 0; c < width; c++) {
                values[at + c] = (values[at + c] + offsets[c] + white * noise(random)) * gains[c];
            }
        }
        for (int mask = 0; mask < settings.timeMasks(); mask++) {
            int length = random.nextInt((int) Math.ceil(MASK_SHARE * input.length()) + 1);
            int start = random.nextInt(input.length() - length + 1);
            Arrays.fill(values, start * width, (start + length) * width, 0);
        }
        return input.with(FloatBuffer.wrap(values));
    }

    /** The sum of four uniform numbers, with variance 1: near enough to Gaussian, and one draw. */
    private static float noise(SplittableRandom random) {
        long bits = random.nextLong();
        return ((short) bits + (short) (bits >> 16) + (short) (bits >> 32) + (short) (bits >> 48) + 2)
                * (float) (Math.sqrt(3) / 65_536);
    }
}
