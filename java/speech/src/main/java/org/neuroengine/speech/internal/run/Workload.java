package org.neuroengine.speech.internal.run;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Parameters;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.BandAmplitude;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.audio.Mfcc;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.Names;
import org.neuroengine.speech.internal.pipeline.Stage;
import org.neuroengine.speech.internal.recipe.EncoderDecoderSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.recipe.Recipes;
import org.neuroengine.speech.internal.text.BeamSearch;
import org.neuroengine.speech.internal.text.EncoderDecoder;
import org.neuroengine.speech.internal.text.Sentence;
import org.neuroengine.speech.internal.training.Learner;

/** A piece of work of a fixed, published shape on random input, run by the code that training and decoding use. */
public record Workload(Runnable step, Runnable cleanUp) implements AutoCloseable {
    public static final List<String> NAMES = List.of("lstm", "decode", "filterbank");

    private static final EncoderDecoder.Sizes MAKIN = new EncoderDecoder.Sizes(480, 12, 1806, true);
    private static final int SAMPLES = 456;
    private static final int WORDS = 9;

    public static Workload named(String name, Context context) {
        return switch (name) {
            case "lstm" -> lstm(context);
            case "decode" -> decode(context.device());
            case "filterbank" -> filterbank(context.device());
            default ->
                throw new BadInputException("%s: there is no such workload. %s", name, Names.suggest(name, NAMES));
        };
    }

    private static Workload lstm(Context context) {
        Recipe recipe = Recipes.load("lstm");
        Random random = new Random(0);
        List<Sentence> batch = Stream.generate(() -> new Sentence(
                        noise(SAMPLES * MAKIN.channels(), random),
                        random.ints(WORDS, 3, MAKIN.tokens()).toArray(),
                        noise(SAMPLES / MAKIN.stride() * Mfcc.COEFFICIENTS, random)))
                .limit(recipe.training().batchSize())
                .toList();
        Learner<Sentence, EncoderDecoder> learner = new Learner<>(
                parameters -> new EncoderDecoder(parameters, (EncoderDecoderSettings) recipe.model(), MAKIN),
                recipe.training(),
                context);
        return new Workload(() -> learner.step(batch), learner::close);
    }

    private static Workload decode(Device device) {
        Parameters parameters = new Parameters(device, 0);
        EncoderDecoder network = new EncoderDecoder(
                parameters, (EncoderDecoderSettings) Recipes.load("lstm").model(), MAKIN);
        BeamSearch search = new BeamSearch(network, new Recipe.Decoding(1, WORDS));
        List<FloatBuffer> sentence = List.of(noise(SAMPLES * MAKIN.channels(), new Random(0)));
        return new Workload(
                () -> {
                    if (search.decode(sentence).get(0).length != WORDS) {
                        throw new IllegalStateException(
                                "the random model ended its sentence early, so too little was timed");
                    }
                },
                parameters::close);
    }

    private static Workload filterbank(Device device) {
        Signal raw = new Samples(400, 480, noise(480 * 240_000, new Random(0)).array());
        Signal amplitude = new BandAmplitude(raw, Stage.HighGamma.BANDS, 2, device);
        return new Workload(
                () -> {
                    for (long from = 0; from < amplitude.length(); from += 1000) {
                        amplitude.read(from, 1000);
                    }
                },
                () -> {});
    }

    /** Of variance 1. */
    private static FloatBuffer noise(int count, Random random) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (random.nextFloat() - 0.5f) * 3.4641f;
        }
        return FloatBuffer.wrap(values);
    }

    @Override
    public void close() {
        cleanUp.run();
    }
}
