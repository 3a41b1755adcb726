package org.neuroengine.speech.internal.pipeline;

import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.CacheFolder;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.npy.Npy;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * Keeps features on disk and maps them, so that a second run starts at once and no data set has to fit the heap. An
 * entry is its float32 frames, a JSON trailer, the trailer's length and a CRC-32C of all before. Any other is rebuilt.
 */
final class FeatureCache {
    /** Part of every key: a change to what any step computes needs a new one. */
    private static final String VERSION = "1";

    private static final long MIN_ELEMENTS = 1 << 15;
    private static final long MAX_BYTES = 32L << 30;
    /** On average. */
    private static final int BYTES_BETWEEN_EVICTIONS = 1 << 28;

    private static final int PIECE = 1 << 18;

    private FeatureCache() {}

    record Trailer(double rate, int channels, long length, List<String> notices) {}

    static Features features(
            Source source, String settings, Context context, BiFunction<Recording, Consumer<String>, Signal> compute) {
        Deque<Recording> opened = new ArrayDeque<>();
        try {
            return stored(key(source, settings, context), source.name(), context, notices -> {
                opened.push(source.open());
                return compute.apply(opened.getFirst(), notices);
            });
        } finally {
            opened.forEach(Recording::close);
        }
    }

    /** Empty for samples in memory, which have no name to be found under again. */
    static String key(Source source, String settings, Context context) {
        if (source.held() != null) {
            return "";
        }
        Digest digest = new Digest()
                .add(VERSION)
                .add(context.device().name())
                .add(settings)
                .add(List.of(source.file(), source.options(), source.rate(), source.extent(), source.identity())
                        .toString());
        digest.add(String.valueOf(source.file().toFile().lastModified()));
        for (String samples : List.of(".eeg", ".dat", ".fdt")) {
            digest.add(String.valueOf(
                    FileNames.sibling(source.file(), samples).toFile().lastModified()));
        }
        return digest.hex();
    }

    /** A name, if there is one, shows in the progress. */
    static Features stored(String key, String name, Context context, Function<Consumer<String>, Signal> compute) {
        Path file = folder().resolve(key + ".features");
        Features found = key.isEmpty() ? null : open(key, file, context);
        if (found != null) {
            return found;
        }
        List<String> notices = new ArrayList<>();
        Signal signal = compute.apply(notice -> {
            notices.add(notice);
            context.notice("%s", notice);
        });
        if (signal.length() == 0) {
            throw new BadInputException("%s: it is too short to give any features.", name);
        }
        if (!key.isEmpty() && signal.length() * signal.channels() >= MIN_ELEMENTS) {
            try {
                write(file, signal, notices, name, context);
                found = open(key, file, context);
            } catch (IOException e) {
                context.notice(
                        "The cache in %s cannot be written, so features stay in memory. NEUROENGINE_CACHE names another folder.",
                        folder());
            }
        }
        return found != null ? found : new Features(() -> "", Features.Windows.inMemory(signal));
    }

    private static Path folder() {
        return CacheFolder.path().resolve("features");
    }

    private static void write(Path file, Signal signal, List<String> notices, String name, Context context)
            throws IOException {
        Path partial = Files.createTempFile(
                Files.createDirectories(folder()), "new", ".partial"); // which only its owner can read
        try {
            try (CheckedOutputStream checked = new CheckedOutputStream(Files.newOutputStream(partial), new CRC32C());
                    DataOutputStream out = new DataOutputStream(checked)) {
                int piece = Math.max(1, PIECE / signal.channels());
                for (long from = 0; from < signal.length(); from += piece) {
                    int count = (int) Math.min(piece, signal.length() - from);
                    Npy.writeFloats(out, signal.read(from, count));
                    context.stopIfAsked();
                    if (!name.isEmpty()) {
                        context.progress("Preprocessing " + name, from + count, signal.length());
                    }
                }
                byte[] trailer = Documents.json(new Trailer(signal.rate(), signal.channels(), signal.length(), notices))
                        .getBytes(StandardCharsets.UTF_8);
                out.write(trailer);
                out.writeInt(trailer.length);
                out.writeInt((int) checked.getChecksum().getValue());
            }
            // A look at every entry for each new one would take time in the square of their number.
            if (Files.size(partial) > Math.floorMod(file.hashCode(), BYTES_BETWEEN_EVICTIONS)) {
                evict(Files.size(partial));
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /** Removes the entries that have gone unused longest. */
    private static void evict(long incoming) {
        record Entry(File file, long used) {}
        long total = incoming;
        for (Entry entry : FileNames.children(folder()).stream()
                .map(path -> new Entry(path.toFile(), path.toFile().lastModified()))
                .sorted(Comparator.comparingLong(Entry::used).reversed())
                .toList()) {
            total += entry.file().length();
            if (total > MAX_BYTES && entry.used() < System.currentTimeMillis() - 60_000) {
                entry.file().delete();
            }
        }
    }

    private static @Nullable Features open(String key, Path file, Context context) {
        try (FileChannel channel = FileChannel.open(file)) {
            long end = channel.size() - Integer.BYTES;
            CRC32C checksum = new CRC32C();
            ByteBuffer piece = ByteBuffer.allocate(PIECE);
            for (long at = 0; at < end; at += piece.limit()) {
                if (channel.read(piece.clear().limit((int) Math.min(PIECE, end - at)), at) < 0) {
                    return null;
                }
                checksum.update(piece.flip());
            }
            ByteBuffer last = end < Integer.BYTES ? null : read(channel, end - Integer.BYTES, Long.BYTES);
            if (last == null || last.getInt(Integer.BYTES) != (int) checksum.getValue()) {
                context.notice("Some cached features were damaged, so they are computed again.");
                return null;
            }
            long bytes = end - Integer.BYTES - last.getInt(0);
            Trailer trailer = Documents.parse(
                    file,
                    StandardCharsets.UTF_8
                            .decode(read(channel, bytes, last.getInt(0)))
                            .toString(),
                    Trailer.class);
            trailer.notices().forEach(notice -> context.notice("%s", notice));
            List<FloatBuffer> windows = new ArrayList<>();
            long step = (long) Float.BYTES * Features.WINDOW_STEP;
            for (long at = 0; at < bytes; at += step) {
                windows.add(channel.map(FileChannel.MapMode.READ_ONLY, at, Math.min(2 * step, bytes - at))
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .asFloatBuffer());
            }
            file.toFile().setLastModified(System.currentTimeMillis());
            return new Features(
                    () -> key, new Features.Windows(trailer.rate(), trailer.channels(), trailer.length(), windows));
        } catch (IOException e) {
            return null;
        }
    }

    /** A process may have only some 65,000 mappings, so they are kept for the frames. */
    private static ByteBuffer read(FileChannel channel, long at, int count) throws IOException {
        return ByteBuffer.wrap(Channels.newInputStream(channel.position(at)).readNBytes(count));
    }
}
