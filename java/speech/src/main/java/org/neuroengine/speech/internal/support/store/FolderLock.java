package org.neuroengine.speech.internal.support.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.support.work.Context;

/** Keeps a second writer out of a folder. The system lifts the lock if the process dies. */
public final class FolderLock implements AutoCloseable {
    static final String NAME = ".lock";

    /** Closing any channel to a file lifts the process's lock on it, so a second one must never be opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final FileChannel channel;

    private FolderLock(Path folder, FileChannel channel) {
        this.folder = folder;
        this.channel = channel;
    }

    /** Creates the folder if need be. */
    public static FolderLock take(Path folder) {
        return tryTake(folder)
                .orElseThrow(() -> new BadInputException(
                        "%s: another run is writing here. Wait for it, or choose another --out.", folder));
    }

    /** Waits for whoever has it. */
    public static FolderLock await(Path folder, Context context) {
        while (true) {
            Optional<FolderLock> lock = tryTake(folder);
            if (lock.isPresent()) {
                return lock.get();
            }
            context.stopIfAsked();
            LockSupport.parkNanos(100_000_000);
        }
    }

    private static synchronized Optional<FolderLock> tryTake(Path folder) {
        try {
            Path real = WholeFile.folder(folder).toRealPath();
            if (HELD.contains(real)) {
                return Optional.empty();
            }
            FolderLock lock = new FolderLock(
                    real, FileChannel.open(real.resolve(NAME), StandardOpenOption.CREATE, StandardOpenOption.WRITE));
            if (!lock.acquire()) {
                lock.close();
                return Optional.empty();
            }
            HELD.add(real);
            return Optional.of(lock);
        } catch (IOException e) {
            throw new BadInputException(
                    "%s: this folder cannot be written (%s). Choose another --out.",
                    folder, e.getClass().getSimpleName());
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
        } finally {
            HELD.remove(folder);
        }
    }
}
