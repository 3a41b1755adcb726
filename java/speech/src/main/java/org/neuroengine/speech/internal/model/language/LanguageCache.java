package org.neuroengine.speech.internal.model.language;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.neuroengine.engine.internal.CacheFolder;
import org.neuroengine.speech.internal.support.store.FolderLock;
import org.neuroengine.speech.internal.support.work.Context;

/** Keeps what was compiled, a folder for each thing, so that only the first start waits for it. */
record LanguageCache(Path folder, Context context) {
    private static final String FILE = "compiled";
    private static final Duration KEPT = Duration.ofDays(30);

    static LanguageCache usual(Context context) {
        return new LanguageCache(CacheFolder.path().resolve("language"), context);
    }

    /** Compiles for this process alone. */
    static List<Column> unstored(Function<Scratch, List<Spool>> compiler) {
        try (Scratch scratch = new Scratch(Path.of(System.getProperty("java.io.tmpdir")))) {
            return compiler.apply(scratch).stream().map(Spool::column).toList();
        }
    }

    /** An entry is replaced when the fingerprint that comes with its name changes. */
    List<Column> stored(String name, String fingerprint, Function<Scratch, List<Spool>> compiler) {
        Path entry = folder.resolve(name);
        Optional<List<Column>> found = open(entry, fingerprint);
        if (found.isPresent()) {
            return found.get();
        }
        try {
            if (Files.isWritable(Files.createDirectories(entry))) {
                return compile(entry, fingerprint, compiler);
            }
        } catch (IOException | UncheckedIOException e) {
            entry.resolve(FILE).toFile().delete();
        }
        context.notice(
                "The cache in %s is full or cannot be written, so the language model is compiled at every start. NEUROENGINE_CACHE names another folder.",
                folder);
        return unstored(compiler);
    }

    /** Of jobs that start together, one compiles and the others wait. */
    private List<Column> compile(Path entry, String fingerprint, Function<Scratch, List<Spool>> compiler)
            throws IOException {
        try (FolderLock lock = FolderLock.await(entry, context);
                Scratch scratch = new Scratch(entry)) {
            Optional<List<Column>> found = open(entry, fingerprint);
            if (found.isPresent()) {
                return found.get();
            }
            removeUnused();
            ColumnFile.write(entry.resolve(FILE), fingerprint, compiler.apply(scratch));
            return ColumnFile.open(entry.resolve(FILE), fingerprint).orElseThrow(IOException::new);
        }
    }

    private Optional<List<Column>> open(Path entry, String fingerprint) {
        Path file = entry.resolve(FILE);
        try {
            Optional<List<Column>> columns = ColumnFile.open(file, fingerprint);
            file.toFile().setLastModified(System.currentTimeMillis());
            return columns;
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            if (Files.exists(file)) {
                context.notice("%s is damaged, so it is compiled again.", file);
            }
            return Optional.empty();
        }
    }

    private void removeUnused() {
        File[] entries = folder.toFile().listFiles();
        for (File entry : entries == null ? new File[0] : entries) {
            File file = new File(entry, FILE);
            if (file.lastModified() < System.currentTimeMillis() - KEPT.toMillis()) {
                file.delete();
            }
        }
    }
}
