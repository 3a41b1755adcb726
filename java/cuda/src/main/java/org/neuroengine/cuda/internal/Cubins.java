package org.neuroengine.cuda.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import jcuda.nvrtc.JNvrtc;
import jcuda.nvrtc.nvrtcProgram;
import jcuda.nvrtc.nvrtcResult;
import org.neuroengine.engine.internal.CacheFolder;

/** Compiles the kernels with NVRTC for one architecture, and keeps the result on disk behind its checksum. */
final class Cubins {
    private static final List<String> FILES = List.of(
            "common.cuh",
            "attention.cu",
            "convolution.cu",
            "cross_entropy.cu",
            "ctc.cu",
            "elementwise.cu",
            "filterbank.cu",
            "infonce.cu",
            "layout.cu",
            "norm.cu",
            "optimizer.cu",
            "recurrent.cu",
            "reduce.cu");
    private static final int DIGEST_BYTES = 32;

    private Cubins() {}

    /** All kernels as one text. */
    static String source() {
        StringBuilder source = new StringBuilder();
        for (String file : FILES) {
            try (InputStream in = requireNonNull(Cubins.class.getResourceAsStream("kernels/" + file), file)) {
                source.append("#line 1 \"" + file + "\"\n")
                        .append(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return source.toString().replaceAll("[^\\x00-\\x7F]", " "); // JCuda passes text in the platform's encoding
    }

    static byte[] cached(String source, int capability) {
        int[] major = new int[1];
        int[] minor = new int[1];
        check("nvrtcVersion", JNvrtc.nvrtcVersion(major, minor));
        byte[] key = digest((major[0] + "." + minor[0] + " " + capability + source).getBytes(StandardCharsets.UTF_8));
        Path file = CacheFolder.path().resolve("kernels").resolve(HexFormat.of().formatHex(key) + ".cubin");
        try {
            byte[] stored = Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
            byte[] cubin = Arrays.copyOfRange(stored, Math.min(DIGEST_BYTES, stored.length), stored.length);
            if (Arrays.equals(digest(cubin), Arrays.copyOf(stored, DIGEST_BYTES))) {
                return cubin;
            }
        } catch (IOException e) {
            // An unreadable cache costs only the time to compile.
        }
        byte[] cubin = compile(source, capability);
        try {
            Files.createDirectories(file.getParent());
            Files.write(
                    file,
                    ByteBuffer.allocate(DIGEST_BYTES + cubin.length)
                            .put(digest(cubin))
                            .put(cubin)
                            .array());
        } catch (IOException e) {
            // So does one that cannot be written.
        }
        return cubin;
    }

    /** A cubin, not PTX: a driver older than the compiler would refuse that. */
    static byte[] compile(String source, int capability) {
        nvrtcProgram program = new nvrtcProgram();
        check("nvrtcCreateProgram", JNvrtc.nvrtcCreateProgram(program, source, "kernels.cu", 0, null, null));
        try {
            if (JNvrtc.nvrtcCompileProgram(program, 1, new String[] {"--gpu-architecture=sm_" + capability})
                    != nvrtcResult.NVRTC_SUCCESS) {
                String[] log = {""};
                check("nvrtcGetProgramLog", JNvrtc.nvrtcGetProgramLog(program, log));
                throw new IllegalStateException("the kernels do not compile for sm_" + capability + ": "
                        + log[0].strip().replace('\n', ' '));
            }
            long[] size = new long[1];
            check("nvrtcGetCUBINSize", JNvrtc.nvrtcGetCUBINSize(program, size));
            byte[] cubin = new byte[Math.toIntExact(size[0])];
            check("nvrtcGetCUBIN", JNvrtc.nvrtcGetCUBIN(program, cubin));
            return cubin;
        } finally {
            check("nvrtcDestroyProgram", JNvrtc.nvrtcDestroyProgram(program));
        }
    }

    private static void check(String call, int status) {
        if (status != nvrtcResult.NVRTC_SUCCESS) {
            throw new IllegalStateException(call + " failed with " + nvrtcResult.stringFor(status));
        }
    }

    private static byte[] digest(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
