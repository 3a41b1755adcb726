package org.neuroengine.speech.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Gradients;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Safetensors;
import org.neuroengine.engine.Step;
import org.neuroengine.engine.Tensor;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.npy.Npy;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.speech.Listener;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.pipeline.Grid;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.Request;
import org.neuroengine.speech.internal.run.Run;
import org.neuroengine.speech.internal.simulation.Simulation;
import org.neuroengine.speech.internal.simulation.Simulator;
import org.neuroengine.speech.internal.support.store.Archive;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Audience;
import org.neuroengine.speech.internal.support.work.Context;

/** A device, a folder and a record of notices, for tests of whole jobs. */
public abstract class Workbench implements Audience, Listener {
    @TempDir
    protected Path folder;

    @AutoClose
    protected final Device device = Device.cpu(2);

    protected final List<String> notices = new ArrayList<>();
    protected final Context context = new Context(device, this);

    @Override
    public void notice(String message) {
        notices.add(message);
    }

    @Override
    public void progress(String task, long done, long total, String status) {}

    @Override
    public boolean cancelled() {
        return false;
    }

    protected Path text(String name, String text) {
        WholeFile.write(folder.resolve(name), text);
        return folder.resolve(name);
    }

    protected Path npy(String name, int rows, int columns, ToDoubleBiFunction<Integer, Integer> value) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * rows * columns).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, rows * columns)
                .forEach(i -> bytes.putFloat((float) value.applyAsDouble(i / columns, i % columns)));
        WholeFile.write(folder.resolve(name), out -> {
            Npy.writeHeader(out, "f4", rows, columns);
            out.write(bytes.array());
        });
        return folder.resolve(name);
    }

    /** A BIDS run of noise at 100 Hz in BrainVision's files, with a table of channels in which {@code marked} is bad. */
    protected void bidsRun(String stem, int seed, List<String> channels, String marked) {
        Random random = new Random(seed);
        // Its header and floats are read as 16-bit samples.
        Path samples = npy(stem + "_ieeg.eeg", 200, channels.size(), (t, c) -> random.nextGaussian());
        StringBuilder header = new StringBuilder("""
                Brain Vision Data Exchange Header File Version 1.0
                [Common Infos]
                DataFile=%s
                DataFormat=BINARY
                DataOrientation=MULTIPLEXED
                NumberOfChannels=%d
                SamplingInterval=10000
                [Binary Infos]
                BinaryFormat=INT_16
                [Channel Infos]
                """.formatted(samples.getFileName(), channels.size()));
        StringBuilder table = new StringBuilder("name\ttype\tstatus\n");
        for (int c = 0; c < channels.size(); c++) {
            String name = channels.get(c);
            header.append("Ch%d=%s,,1\n".formatted(c + 1, name));
            table.append(name).append(name.equals(marked) ? "\tECOG\tbad\n" : "\tECOG\tgood\n");
        }
        text(stem + "_ieeg.vhdr", header.toString());
        text(stem + "_channels.tsv", table.toString());
    }

    protected static float[] values(Path file) {
        try (Recording recording = Recordings.open(file)) {
            List<Channel> channels = recording.contents().channels();
            return recording.read(IntStream.range(0, channels.size()).toArray(), 0, (int)
                    channels.get(0).samples());
        }
    }

    protected static Path testData(String name) {
        return Path.of(System.getProperty("project.root"), "test-data", name);
    }

    /** A built-in recipe with "key=value" changes. */
    protected static Recipe recipe(String name, String... changes) {
        return Recipes.load(name)
                .with(Stream.of(changes)
                        .map(change -> change.split("=", 2))
                        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1], (a, b) -> b)));
    }

    protected RunFolder train(String name, Recipe recipe, Path data, Context where) {
        RunFolder run = new RunFolder(folder.resolve(name));
        try (Run job = new Run(run, new Request(recipe, List.of(data)), true)) {
            job.train(where);
        }
        return run;
    }

    /** With a rate for recordings that state none. */
    protected List<Trial> trials(Path data, double rate) {
        return DataSet.read(List.of(data), new DataSet.Defaults(rate, ReadOptions.AUTO), context);
    }

    /** A simulated participant at 500 Hz, who says four sentences in each block. */
    protected Path participant(String name, long seed, String grid, int blocks) {
        new Simulator(new Simulation(seed, Grid.parse(grid), 500, 4, blocks, 0, 0, Simulation.DEFAULT.options()))
                .write(folder.resolve(name), context);
        return folder.resolve(name);
    }

    protected static Map<String, HostTensor> tensors(String file, String prefix) {
        try {
            return Archive.under(prefix, Safetensors.read(testData(file)).tensors());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Gives a network PyTorch's weights, and compares the loss and every gradient with PyTorch's. */
    protected void agreesWithPyTorch(Map<String, HostTensor> torch, Parameters parameters, Supplier<Tensor> loss) {
        Map<String, HostTensor> weights = parameters.save();
        weights.putAll(Archive.under("before.", torch));
        parameters.load(weights);
        try (Step step = device.step()) {
            Tensor value = loss.get();
            assertThat(value.toFloats()).containsExactly(torch.get("loss").values(), within(1e-5f));
            Gradients gradients = step.gradients(value);
            assertThat(parameters.named().keySet())
                    .filteredOn(name -> !name.matches(".*\\.(mean|variance)"))
                    .hasSameElementsAs(Archive.under("grad.", torch).keySet());
            Archive.under("grad.", torch)
                    .forEach((name, expected) -> assertThat(
                                    gradients.of(parameters.named().get(name)).toFloats())
                            .as(name)
                            .containsExactly(expected.values(), within(2e-5f)));
        }
    }
}
