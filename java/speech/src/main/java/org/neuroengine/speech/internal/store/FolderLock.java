package org.neuroengine.speech.internal.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.neuroengine.formats.BadInputException;

/** Keeps a second writer out of a folder. The system lifts the lock if the process dies. */
public final class FolderLock implements AutoCloseable {
    static final String NAME = ".lock";

    private final FileChannel channel;

    /** Creates the folder if need be. */
    public FolderLock(Path folder) {
        try {
            channel = FileChannel.open(
                    Files.createDirectories(folder).resolve(NAME), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new BadInputException(
                    "%s: this folder cannot be written (%s). Choose another --out.",
                    folder, e.getClass().getSimpleName());
        }
        if (!acquire()) {
            close();
            throw new BadInputException(
                    "%s: another run is writing here. Wait for it, or choose another --out.", folder);
        }
    }

    private boolean acquire() {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException e) {
            return true; // some cluster file systems have no locks, and must still be usable
        }
    }

    /** Whether a folder is absent, or holds only what a run that died at once leaves. */
    public static boolean isUnused(Path folder) {
        String[] names = folder.toFile().list();
        return names == null
                ? !Files.exists(folder)
                : Stream.of(names).allMatch(name -> name.equals(NAME) || name.matches("\\..*\\.partial"));
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
