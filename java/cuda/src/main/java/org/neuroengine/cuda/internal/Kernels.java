package org.neuroengine.cuda.internal;

import static java.util.Objects.requireNonNull;
import static org.neuroengine.cuda.internal.library.Driver.check;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jcuda.Pointer;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;
import org.neuroengine.cuda.internal.library.Address;
import org.neuroengine.cuda.internal.library.Nvrtc;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Storage;

/** Launches kernels by name. The driver cannot check arguments, so each is checked here against the kernel's source. */
final class Kernels {
    /** As in {@code common.cuh}. */
    static final int BLOCK = 256;

    static final int WARP = 32;

    /** Enough blocks to fill any device; a kernel over elements strides past them. */
    private static final int MAX_BLOCKS = 4096;

    private static final int MAX_ARGUMENTS = 64;

    private final Gpu gpu;
    private final Map<String, Kernel> kernels = new HashMap<>();

    /**
     * The driver takes an array of pointers to the arguments, and copies them before it returns. Both lie here: the
     * pointers, which never change, and then the arguments, eight bytes apart.
     */
    private final Pinned slots;

    private final Pointer pointers;

    /** {@code parameters} has a letter for each: p for a pointer, f for a float and i for an int. */
    private record Kernel(CUfunction function, String parameters) {}

    Kernels(Gpu gpu, Nvrtc compiler) {
        this.gpu = gpu;
        String source = KernelImage.source();
        CUmodule module = new CUmodule();
        byte[] image = KernelImage.cached(source, compiler, gpu.card.capability());
        check("cuModuleLoadData", JCudaDriver.cuModuleLoadData(module, image));
        gpu.atClose(() -> check("cuModuleUnload", JCudaDriver.cuModuleUnload(module)));
        signatures(source).forEach((name, parameters) -> {
            CUfunction function = new CUfunction();
            check("cuModuleGetFunction", JCudaDriver.cuModuleGetFunction(function, module, name));
            kernels.put(name, new Kernel(function, parameters));
        });
        slots = gpu.pin(4 * MAX_ARGUMENTS);
        pointers = new Address(Address.of(slots.start()));
        for (int i = 0; i < MAX_ARGUMENTS; i++) {
            slots.bytes().putLong(i * Long.BYTES, Address.of(slots.start()) + slot(i));
        }
    }

    private static int slot(int argument) {
        return (MAX_ARGUMENTS + argument) * Long.BYTES;
    }

    private static Map<String, String> signatures(String source) {
        String code = source.replaceAll("//.*", "");
        Map<String, String> macros = new HashMap<>();
        for (Matcher macro = Pattern.compile("(?m)^#define (\\w+) (.*)").matcher(code); macro.find(); ) {
            macros.put(macro.group(1), macro.group(2));
        }
        Map<String, String> signatures = new HashMap<>();
        for (Matcher kernel = Pattern.compile("(?m)^KERNEL (\\w+)\\(([^)]*)").matcher(code); kernel.find(); ) {
            StringBuilder letters = new StringBuilder();
            for (String written : kernel.group(2).split(",", -1)) {
                for (String parameter :
                        macros.getOrDefault(written.strip(), written).split(",", -1)) {
                    letters.append(parameter.contains("*") ? 'p' : parameter.contains("float ") ? 'f' : 'i');
                }
            }
            signatures.put(kernel.group(1), letters.toString());
        }
        return signatures;
    }

    static int ceilDiv(long count, int step) {
        return Math.toIntExact((count + step - 1) / step);
    }

    /** For a kernel that loops over the grid. */
    void overElements(String name, long elements, Object... arguments) {
        launch(name, Math.min(MAX_BLOCKS, ceilDiv(elements, BLOCK)), arguments);
    }

    /** For a kernel that gives each row a warp. */
    void overRows(String name, int rows, Object... arguments) {
        launch(name, ceilDiv(rows, BLOCK / WARP), arguments);
    }

    /** An argument is an Integer, a Float, a Storage, an int[] to upload, or a list of those. */
    void launch(String name, int blocks, Object... arguments) {
        gpu.run(() -> gpu.commands.add(prepare(name, blocks, arguments)));
    }

    /** For a kernel whose result outlasts the step, which is tried again if a library was short of memory. */
    void launchUnlessFailed(String name, int blocks, Object... arguments) {
        gpu.run(() -> gpu.commands.addUnlessFailed(prepare(name, blocks, arguments)));
    }

    private Runnable prepare(String name, int blocks, Object[] arguments) {
        Kernel kernel = requireNonNull(kernels.get(name), name);
        long[] values = new long[kernel.parameters.length()];
        if (encode(name, kernel.parameters, Arrays.asList(arguments), values, 0) != values.length) {
            throw new IllegalStateException(name + " takes " + values.length + " arguments, got fewer");
        }
        return () -> check(name, start(kernel, blocks, values));
    }

    /** Fills {@code values} from {@code first} on, and returns where it stopped. */
    private int encode(String name, String parameters, List<?> arguments, long[] values, int first) {
        int next = first;
        for (Object argument : arguments) {
            char wanted = next < values.length ? parameters.charAt(next) : ' ';
            if (argument instanceof Integer whole && wanted == 'i') {
                values[next++] = whole;
            } else if (argument instanceof Memory memory && wanted == 'p') {
                values[next++] = memory.address();
            } else if (argument instanceof Float real && wanted == 'f') {
                values[next++] = Float.floatToRawIntBits(real);
            } else if (argument instanceof int[] table && wanted == 'p') {
                values[next++] = Memory.address(gpu.tables.put(table));
            } else if (argument instanceof List<?> group) {
                next = encode(name, parameters, group, values, next);
            } else {
                throw new IllegalStateException(name + " takes " + parameters + ", got " + argument + " at " + next);
            }
        }
        return next;
    }

    /** The host is little-endian, so an argument of four bytes is the start of its eight. */
    private int start(Kernel kernel, int blocks, long[] values) {
        for (int i = 0; i < values.length; i++) {
            slots.bytes().putLong(slot(i), values[i]);
        }
        return JCudaDriver.cuLaunchKernel(kernel.function, blocks, 1, 1, BLOCK, 1, 1, 0, gpu.stream, pointers, null);
    }

    void fill(Storage y, int size, float value) {
        overElements("fill", size, y, size, value);
    }

    /** y += x. */
    void add(Storage x, Storage y, int size) {
        overElements("binary", size, Binary.ADD.ordinal(), y, 1, x, 1, y, size);
    }

    void gather(Storage x, int[] rows, int width, Storage y) {
        overElements("gather", (long) rows.length * width, x, rows, rows.length, width, y);
    }

    /** {@code from} [rows, columns] gives {@code to} [columns, rows]. */
    void transpose(int rows, int columns, Storage from, Storage to) {
        launch("transpose", squares(rows, columns), rows, columns, from, to);
    }

    /** The blocks that transpose a matrix. */
    static int squares(int rows, int columns) {
        return ceilDiv(rows, WARP) * ceilDiv(columns, WARP);
    }

    /** A long axis is reduced in pieces, and then the pieces' results are. */
    void reduce(Reduction op, Fold fold, Storage x, Storage y) {
        int piece = fold.inner() == 1 ? 32 * BLOCK : BLOCK;
        int pieces = ceilDiv(fold.size(), piece);
        int maximum = op == Reduction.MAX ? 1 : 0;
        gpu.run(() -> {
            Storage results = pieces == 1 ? y : gpu.scratch((long) fold.outer() * pieces * fold.inner());
            if (fold.inner() == 1) {
                launch("reduce_rows", fold.outer() * pieces, maximum, x, fold.size(), piece, results);
            } else {
                launch(
                        "reduce_columns",
                        fold.outer() * pieces * ceilDiv(fold.inner(), WARP),
                        maximum,
                        x,
                        fold.size(),
                        fold.inner(),
                        piece,
                        results);
            }
            if (pieces > 1) {
                reduce(op, new Fold(fold.outer(), pieces, fold.inner()), results, y);
            }
        });
    }

    /** Adds the sum of the rows of x [rows, width] to y. */
    void addRows(Storage x, int rows, int width, Storage y) {
        addSums(new Fold(1, rows, width), x, y);
    }

    /** Adds x [outer, size, inner], summed along its size, to y. */
    void addSums(Fold fold, Storage x, Storage y) {
        gpu.run(() -> {
            Storage sums = gpu.scratch((long) fold.outer() * fold.inner());
            reduce(Reduction.SUM, fold, x, sums);
            add(sums, y, fold.outer() * fold.inner());
        });
    }
}
