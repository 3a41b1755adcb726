package org.neuroengine.speech.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.neuroengine.engine.Device;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Recordings;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.npy.Npy;
import org.neuroengine.speech.Listener;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.recipe.Recipes;
import org.neuroengine.speech.internal.run.Run;
import org.neuroengine.speech.internal.store.RunFolder;

/** A device, a folder and a record of notices, for tests of whole jobs. */
public abstract class Workbench implements Listener {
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
        try (Run job = new Run(run, new RunFolder.Request(recipe, List.of(data)), true)) {
            job.train(where);
        }
        return run;
    }
}
