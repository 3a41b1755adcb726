package org.neuroengine.engine.internal.cpu;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The native kernels of {@code native/bf16}. They take the float32 blocks that {@link Packing} makes and round them in
 * place to pairs of bfloat16, two consecutive terms to an element.
 */
final class Bfloat16 {
    /** The width of the panels that they read. */
    static final int PANEL_WIDTH = 32;

    private static final String OBSTACLE = load();

    private Bfloat16() {}

    /** Empty if the kernels work here. */
    static String obstacle() {
        return OBSTACLE;
    }

    private static String load() {
        String name = System.mapLibraryName("neuroengine-bf16");
        try (InputStream library = Bfloat16.class.getResourceAsStream(name)) {
            if (library == null) {
                return "this jar has no " + name + ", which is built where CMake and a C++ compiler are present";
            }
            Path copy = Files.createTempFile("neuroengine-", name);
            try {
                Files.write(copy, library.readAllBytes());
                System.load(copy.toAbsolutePath().toString());
            } finally {
                copy.toFile().delete();
            }
            return supported() ? "" : "this processor has no AVX-512 BF16";
        } catch (IOException | UnsatisfiedLinkError e) {
            return "its native kernels do not load (" + e.getMessage() + ")";
        }
    }

    private static native boolean supported();

    /** Rounds a left block [rows, stride]. */
    static native void pairLeft(float[] block, int rows, int terms, int stride);

    /** Rounds the panels [terms, PANEL_WIDTH] of a right block. Each stays where it starts. */
    static native void pairRight(float[] block, int start, int columns, int terms);

    /** Row i of the result starts at {@code resultRows[i]}. The product is added to {@code firstRow}, or to the result if that is null. */
    static native void multiply(
            float[] left,
            int rows,
            int terms,
            int stride,
            float[] right,
            int start,
            int columns,
            float @Nullable [] firstRow,
            float[] result,
            int[] resultRows);
}
