package org.neuroengine.speech.internal.workload;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Parameters;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.BandAmplitude;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.audio.Mfcc;
import org.neuroengine.speech.internal.model.ctc.CtcNetwork;
import org.neuroengine.speech.internal.model.ctc.CtcSettings;
import org.neuroengine.speech.internal.model.encoderdecoder.BeamSearch;
import org.neuroengine.speech.internal.model.encoderdecoder.EncoderDecoder;
import org.neuroengine.speech.internal.model.encoderdecoder.EncoderDecoderSettings;
import org.neuroengine.speech.internal.model.encoderdecoder.Vocabulary;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.model.reconstruction.Frame;
import org.neuroengine.speech.internal.model.reconstruction.ReconstructionSettings;
import org.neuroengine.speech.internal.model.reconstruction.Reconstructor;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.model.wav2vec.Wav2Vec;
import org.neuroengine.speech.internal.model.wav2vec.Wav2VecSettings;
import org.neuroengine.speech.internal.pipeline.Stage;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Learner;
import org.neuroengine.speech.internal.training.Network;
import org.neuroengine.speech.internal.training.Sensors;

/** A piece of work of a fixed, published shape on random input, run by the code that training and decoding use. */
public record Workload(Runnable step, Runnable cleanUp) implements AutoCloseable {
    public static final List<String> NAMES = List.of(
            "lstm", "gru-attention", "wav2vec", "densenet", "decode", "filterbank", "quick", "card-gru", "transformer");
    private static final EncoderDecoder.Sizes MAKIN =
            new EncoderDecoder.Sizes(Sensors.of(480), 12, 1806, Mfcc.COEFFICIENTS);
    private static final EncoderDecoder.Sizes YUAN = new EncoderDecoder.Sizes(Sensors.of(512), 6, 1806, 42);
    private static final EncoderDecoder.Sizes QUICK =
            new EncoderDecoder.Sizes(Sensors.of(105), 12, 60, Mfcc.COEFFICIENTS);
    private static final int FRAMES = 38;
    private static final int WORDS = 9;

    public static Workload named(String name, Context context) {
        return switch (name) {
            case "lstm" -> sentences(Recipes.load(name), MAKIN, context);
            case "gru-attention" -> sentences(Recipes.load(name), YUAN, context);
            case "wav2vec" -> wav2vec(Recipes.load(name).with("model.compression", "log"), context);
            case "densenet" ->
                denseNet(Recipes.load(name).with(Map.of("depth", "16", "growth", "40", "white_noise", "0")), context);
            case "decode" -> decode(Recipes.load("lstm").with("max_words", WORDS), context.device());
            case "filterbank" -> filterbank(context.device());
            case "quick" ->
                sentences(Recipes.load(name).with(Map.of("white_noise", "0", "offset_noise", "0")), QUICK, context);
            case "card-gru" -> ctc(Recipes.load(name), 16, new Sensors(List.of(512), List.of(0)), context);
            case "transformer" -> ctc(Recipes.load(name), 32, Sensors.of(256), context);
            default ->
                throw new BadInputException("%s: there is no such workload. %s", name, Names.suggest(name, NAMES));
        };
    }

    private static <E extends Example, N extends Network<E>> Workload training(
            Function<Parameters, N> architecture, List<E> batch, Recipe recipe, Context context) {
        Learner<E, N> learner = new Learner<>(architecture, recipe, context);
        learner.keepOnDevice(batch);
        return new Workload(() -> learner.step(batch, batch), learner::close);
    }

    private static Workload sentences(Recipe recipe, EncoderDecoder.Sizes sizes, Context context) {
        Random random = new Random(0);
        boolean mfccs = sizes.targets() == Mfcc.COEFFICIENTS;
        List<Sentence> batch = Stream.generate(() -> new Sentence(
                        input(FRAMES * sizes.stride(), sizes.sensors().widths().get(0), random),
                        random.ints(WORDS, 3, sizes.tokens()).toArray(),
                        mfccs ? noise(FRAMES * sizes.targets(), random) : null,
                        mfccs ? null : random.ints(FRAMES, 0, sizes.targets()).toArray()))
                .limit(recipe.training().batchSize())
                .toList();
        return training(
                parameters -> new EncoderDecoder(parameters, (EncoderDecoderSettings) recipe.model(), sizes),
                batch,
                recipe,
                context);
    }

    /** Sentences of 500 bins at 50 Hz, with 30 of 41 tokens, and no augmentation. */
    private static Workload ctc(Recipe published, int size, Sensors sensors, Context context) {
        Recipe recipe = published.with(Map.of(
                "white_noise", "0", "offset_noise", "0", "cut_seconds", "0", "learned_masks", "0", "clip_norm", "0"));
        Random random = new Random(0);
        int width = sensors.widths().get(0);
        List<Sentence> batch = new ArrayList<>();
        while (batch.size() < size) {
            Input input = new Input(
                    noise(500 * width, random), width, 0, sensors.days().size() - 1, null);
            batch.add(new Sentence(input, random.ints(30, 1, 41).toArray(), null, null));
        }
        CtcNetwork.Sizes sizes = new CtcNetwork.Sizes(sensors, 50, 41);
        return training(
                parameters -> new CtcNetwork(parameters, (CtcSettings) recipe.model(), sizes), batch, recipe, context);
    }

    private static Workload wav2vec(Recipe recipe, Context context) {
        return training(
                parameters -> new Wav2Vec(parameters, (Wav2VecSettings) recipe.model(), Sensors.of(245)),
                List.of(input(200_000, 245, new Random(0))),
                recipe,
                context);
    }

    private static Workload denseNet(Recipe recipe, Context context) {
        Random random = new Random(0);
        List<Frame> batch = Stream.generate(() -> new Frame(input(12, 128, random), noise(40, random)))
                .limit(recipe.training().batchSize())
                .toList();
        return training(
                parameters ->
                        new Reconstructor(parameters, (ReconstructionSettings) recipe.model(), Sensors.of(128), 0, 12),
                batch,
                recipe,
                context);
    }

    private static Workload decode(Recipe recipe, Device device) {
        Parameters parameters = new Parameters(device, 0);
        BeamSearch search = new BeamSearch(
                new EncoderDecoder(parameters, (EncoderDecoderSettings) recipe.model(), MAKIN),
                Vocabulary.of(IntStream.range(3, MAKIN.tokens()).mapToObj(String::valueOf)),
                recipe.decoding());
        List<Input> sentence = List.of(input(FRAMES * MAKIN.stride(), 480, new Random(0)));
        return new Workload(
                () -> {
                    if (search.decode(sentence).get(0).get(0).words().size() != WORDS) {
                        throw new IllegalStateException(
                                "the random model ended its sentence early, so too little was timed");
                    }
                },
                parameters::close);
    }

    private static Workload filterbank(Device device) {
        Signal amplitude = new BandAmplitude(OffHeap.noise(400, 480, 240_000), Stage.HighGamma.BANDS, 2, device);
        return new Workload(
                () -> LongStream.iterate(0, from -> from < amplitude.length(), from -> from + 1000)
                        .forEach(from -> amplitude.read(from, 1000)),
                () -> {});
    }

    /** Lies outside the heap as a recording does. Inside, it would start a collection at every read. */
    private record OffHeap(double rate, int channels, long length, FloatBuffer values) implements Signal {
        static OffHeap noise(double rate, int channels, int length) {
            ByteBuffer bytes = ByteBuffer.allocateDirect(channels * length * Float.BYTES);
            FloatBuffer values = bytes.order(ByteOrder.nativeOrder()).asFloatBuffer();
            Random random = new Random(0);
            while (values.hasRemaining()) {
                values.put(Workload.noise(channels, random));
            }
            return new OffHeap(rate, channels, length, values);
        }

        @Override
        public float[] read(long from, int count) {
            float[] samples = new float[count * channels];
            values.get((int) from * channels, samples);
            return samples;
        }
    }

    private static Input input(int samples, int channels, Random random) {
        return new Input(noise(samples * channels, random), channels);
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
