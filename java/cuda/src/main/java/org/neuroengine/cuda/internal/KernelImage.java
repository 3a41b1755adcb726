package org.neuroengine.cuda.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.neuroengine.cuda.internal.library.Nvrtc;
import org.neuroengine.cuda.internal.library.PrivateFolder;
import org.neuroengine.engine.internal.CacheFolder;

/** Compiles the kernels with NVRTC for one architecture, and keeps the result on disk behind its checksum. */
final class KernelImage {
    private static final List<String> FILES = List.of(
            "common.cuh",
            "activation.cu",
            "attention.cu",
            "batch.cu",
            "convolution.cu",
            "cross_entropy.cu",
            "ctc.cu",
            "elementwise.cu",
            "filterbank.cu",
            "group.cu",
            "infonce.cu",
            "layout.cu",
            "norm.cu",
            "optimizer.cu",
            "recurrent.cu",
            "reduce.cu",
            "self_attention.cu",
            "smoothing.cu");
    private static final int CHECKSUM_BYTES = 64;

    private KernelImage() {}

    /** All kernels as one text. */
    static String source() {
        StringBuilder source = new StringBuilder();
        for (String file : FILES) {
            try (InputStream in = requireNonNull(KernelImage.class.getResourceAsStream("kernels/" + file), file)) {
                source.append("#line 1 \"" + file + "\"\n")
                        .append(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return source.toString().replaceAll("[^\\x00-\\x7F]", " "); // JCuda passes text in the platform's encoding
    }

    static byte[] cached(String source, Nvrtc compiler, int capability) {
        Nvrtc.Target target = compiler.targetFor(capability);
        String key = PrivateFolder.key((compiler.version() + " " + target + source).getBytes(StandardCharsets.UTF_8));
        Path file = CacheFolder.path().resolve("kernels").resolve(key + "." + target);
        try {
            byte[] stored = Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
            byte[] image = Arrays.copyOfRange(stored, Math.min(CHECKSUM_BYTES, stored.length), stored.length);
            if (Arrays.equals(checksum(image), Arrays.copyOf(stored, CHECKSUM_BYTES))) {
                return image;
            }
        } catch (IOException e) {
            // An unreadable cache costs only the time to compile.
        }
        byte[] image = compiler.compile(source, target);
        try {
            Files.createDirectories(file.getParent());
            Files.write(
                    file,
                    ByteBuffer.allocate(CHECKSUM_BYTES + image.length)
                            .put(checksum(image))
                            .put(image)
                            .array());
        } catch (IOException e) {
            // So does one that cannot be written.
        }
        return image;
    }

    private static byte[] checksum(byte[] image) {
        return PrivateFolder.key(image).getBytes(StandardCharsets.US_ASCII);
    }
}
