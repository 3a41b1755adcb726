package org.neuroengine.cuda.internal.library;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import org.neuroengine.engine.internal.CacheFolder;

/** Puts code that will be loaded where no other user can change it, in a folder named by its content. */
public final class PrivateFolder {
    private static final int WRITABLE_BY_OTHERS = 0022;
    private static final int STICKY = 01000;

    private PrivateFolder() {}

    static Path holding(String name, byte[] content) throws IOException {
        return holding(CacheFolder.path(), name, content);
    }

    /** A file with this content: in the cache if that is private, or else in a new temporary folder. */
    static Path holding(Path cache, String name, byte[] content) throws IOException {
        try {
            return inCache(cache.resolve("native").resolve(key(content)), name, content);
        } catch (IOException e) {
            return temporary(name, content);
        }
    }

    /** A file that lasts as long as this process. */
    static Path temporary(String name, byte[] content) throws IOException {
        Path folder = Files.createTempDirectory("neuroengine-").toRealPath();
        folder.toFile().deleteOnExit();
        Path file = Files.write(folder.resolve(name), content);
        file.toFile().deleteOnExit();
        return file;
    }

    private static Path inCache(Path wanted, String name, byte[] content) throws IOException {
        if (Library.WINDOWS) {
            Files.createDirectories(wanted);
        } else {
            Files.createDirectories(
                    wanted, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        }
        Path folder = wanted.toRealPath();
        if (!isPrivate(folder)) {
            throw new IOException("another user can write to " + folder);
        }
        Path file = folder.resolve(name);
        if (!Files.isRegularFile(file) || !Arrays.equals(Files.readAllBytes(file), content)) {
            Path draft = Files.write(Files.createTempFile(folder, name, ".part"), content);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        }
        return file;
    }

    /** Whoever can write to a folder on the way could swap what is below it, unless that folder is sticky. */
    private static boolean isPrivate(Path folder) throws IOException {
        if (Library.WINDOWS) {
            return folder.startsWith(System.getProperty("user.home"));
        }
        Object user = Files.getAttribute(Path.of("/proc/self"), "unix:uid");
        for (Path step = folder; step != null; step = step.getParent()) {
            Object owner = Files.getAttribute(step, "unix:uid");
            int mode = (Integer) Files.getAttribute(step, "unix:mode");
            boolean guarded = (mode & WRITABLE_BY_OTHERS) == 0 || ((mode & STICKY) != 0 && !step.equals(folder));
            if (!guarded || !(owner.equals(user) || owner.equals(0))) {
                return false;
            }
        }
        return true;
    }

    /** The SHA-256 of some bytes, as 64 digits. */
    public static String key(byte[] content) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
