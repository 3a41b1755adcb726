package org.neuroengine.speech.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Tensor;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.model.encoderdecoder.EncoderDecoderModel;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Audience;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Course;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Learner;
import org.neuroengine.speech.internal.training.Network;
import org.neuroengine.speech.internal.training.Trainer;

class RunTest extends Workbench {
    private static Recipe tiny(String... changes) {
        String[] sizes = {
            "hidden=16", "filters=16", "layers=1", "epochs=6", "batch_size=7", "average_decay=0.8", "rate=500"
        };
        return recipe(
                "quick", Stream.concat(Stream.of(sizes), Stream.of(changes)).toArray(String[]::new));
    }

    /** One recording of 30 trials, the last 6 held out, in which a word raises its own channel. */
    private Path data(String name, double testGain) {
        Random random = new Random(1);
        npy(
                name + ".npy",
                15_000,
                3,
                (t, c) -> random.nextGaussian() * (t / 500 % 3 == c ? 3 : 1) * (t >= 12_100 ? testGain : 1));
        return text(
                name + ".tsv",
                "recording\ttext\tonset\tduration\n"
                        + IntStream.range(0, 30)
                                .mapToObj(i -> name + ".npy\tword" + i % 3 + "\t" + (i + 0.2) + "\t0.6\n")
                                .collect(Collectors.joining()));
    }

    private Context stoppingAfter(int updates) {
        return new Context(device, new Audience() {
            private boolean stop;

            @Override
            public void progress(String task, long done, long total, String status) {
                stop = task.equals("Training") && done == updates;
            }

            @Override
            public boolean cancelled() {
                return stop;
            }
        });
    }

    @Test
    void aRunStoppedAnywhereEndsAsOneNeverStoppedOnAnyNumberOfThreads() {
        Path data = data("a", 1);
        RunFolder whole = train("whole", tiny(), data, context);
        for (int updates : new int[] {1, 4, 10}) {
            assertThatThrownBy(() -> train("stopped", tiny(), data, stoppingAfter(updates)))
                    .isInstanceOf(CancellationException.class);
        }
        try (Device one = Device.cpu(1)) {
            RunFolder resumed = train("stopped", tiny(), data, new Context(one, this));
            assertThat(notices).contains("Resuming after 10 of 24 updates.");
            assertThat(resumed.model()).hasSameBinaryContentAs(whole.model());
            assertThat(resumed.history()).hasSameBinaryContentAs(whole.history());
        }
        assertThat(device.memory().liveBytes()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"makin", "causal", "none"})
    void testDataChangesNoWeight(String pipeline) {
        RunFolder plain = train("plain", tiny("name=" + pipeline), data("a", 1), context);
        RunFolder loud = train("loud", tiny("name=" + pipeline), data("b", 40), context);
        Map<String, HostTensor> others = ModelArchive.read(loud.model()).weights();
        ModelArchive.read(plain.model())
                .weights()
                .forEach((name, weights) ->
                        assertThat(others.get(name).values()).containsExactly(weights.values(), within(1e-6f)));
    }

    @Test
    void theSavedModelDecodesAsTheRunDid() {
        Path data = data("a", 1);
        RunFolder run = train("run", tiny("epochs=20"), data, context);
        assertThat(run.readMetrics().test().get("wer")).isZero();
        try (EncoderDecoderModel model = new EncoderDecoderModel(ModelArchive.read(run.path()), device)) {
            assertThat(run.predictions())
                    .hasContent(model.transcribe(trials(data, 500).subList(24, 30), context)
                            .table(1));
        }
    }

    @Test
    void nothingIsOverwrittenOrMixed() throws IOException {
        Path data = data("a", 1);
        RunFolder run = train("run", tiny(), data, context);
        byte[] model = Files.readAllBytes(run.model());
        Request request = new Request(tiny(), List.of(data));
        assertThatThrownBy(() -> new Run(run, request, false)).hasMessageContaining("exists already");
        assertThatThrownBy(() -> train("run", tiny("seed=1"), data, context))
                .hasMessageContaining("another training.seed");
        try (Run first = new Run(run, request, true)) {
            assertThatThrownBy(() -> new Run(run, request, true)).hasMessageContaining("another run is writing");
        }
        Files.writeString(data, Files.readString(data).replaceFirst("word0", "word1"));
        assertThatThrownBy(() -> train("run", tiny(), data, context)).hasMessageContaining("data has changed");
        assertThat(run.model()).hasBinaryContent(model);
    }

    @Test
    void aFullDiskAtAnyWriteLeavesTheLastCheckpoint() {
        Path data = data("a", 1);
        RunFolder whole = train("whole", tiny(), data, context);
        int failures = 0;
        for (boolean failed = true; failed; failures++) {
            String name = "disk" + failures;
            assertThatThrownBy(() -> train(name, tiny(), data, stoppingAfter(5)))
                    .isInstanceOf(CancellationException.class);
            AtomicInteger left = new AtomicInteger(failures);
            WholeFile.DISK.set(disk -> left.getAndDecrement() == 0 ? new FullDisk(disk) : disk);
            Throwable thrown = catchThrowable(() -> train(name, tiny(), data, context));
            WholeFile.DISK.remove();
            failed = thrown != null;
            if (failed) {
                assertThat(thrown).hasMessageContainingAll("cannot write", "No space");
            }
            notices.clear();
            assertThat(train(name, tiny(), data, new Context(device, this)).model())
                    .hasSameBinaryContentAs(whole.model());
            assertThat(notices).anyMatch(notice -> notice.startsWith("Resuming after"));
        }
        assertThat(failures).isGreaterThan(6);
    }

    /** Takes a few bytes, and then no more. */
    private static final class FullDisk extends FilterOutputStream {
        private int room = 20;

        FullDisk(OutputStream disk) {
            super(disk);
        }

        @Override
        public void write(int value) throws IOException {
            if (room-- <= 0) {
                throw new IOException("No space left on device");
            }
            super.write(value);
        }
    }

    @Test
    void aLossThatIsNoNumberStopsBeforeTheUpdate() {
        Recipe recipe = tiny("batch_size=1", "epochs=1");
        try (Learner<Input, Scaled> learner = new Learner<>(Scaled::new, recipe, context)) {
            Trainer<Input, Scaled> trainer = new Trainer<>(
                    learner,
                    new Course<>(numbers(Float.NaN), network -> Map.of()),
                    recipe,
                    folder.resolve("checkpoint"),
                    "",
                    context);
            assertThatThrownBy(trainer::train).hasMessageContaining("batch 1 of epoch 1");
            assertThat(learner.averaged().parameters().save().get("w").values()).containsExactly(1);
        }
    }

    @Test
    void aBatchThatDoesNotFitIsSplit() {
        try (Learner<Input, Scaled> learner = new Learner<>(Scaled::new, tiny(), context)) {
            assertThat(learner.step(numbers(1f, 2f, 3f, 4f, 5f), List.of())).containsEntry("loss", 15.0);
            assertThat(notices).anyMatch(notice -> notice.contains("parts of 2"));
        }
    }

    private static List<Input> numbers(Float... values) {
        return Stream.of(values)
                .map(value -> new Input(FloatBuffer.wrap(new float[] {value}), 1))
                .toList();
    }

    /** Multiplies its examples by a weight, and asks for too much memory if given more than two. */
    private record Scaled(Parameters parameters) implements Network<Input> {
        Scaled {
            parameters.create("w", Init.constant(1));
        }

        @Override
        public Map<String, Tensor> losses(Batch<Input> batch) {
            parameters.device().full(0, batch.part().size() > 2 ? 2_000_000_000 : 1);
            return Map.of(
                    LOSS,
                    parameters
                            .named()
                            .get("w")
                            .multiply(batch.part().stream()
                                    .mapToDouble(x -> x.frames().get(0))
                                    .sum()));
        }
    }
}
