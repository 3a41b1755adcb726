package org.neuroengine.cuda.internal;

import static java.util.Objects.requireNonNull;
import static org.neuroengine.cuda.internal.Gpu.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jcuda.Pointer;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;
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

    private final Gpu gpu;
    private final Map<String, Kernel> kernels = new HashMap<>();

    private record Kernel(CUfunction function, List<Class<?>> parameters) {}

    Kernels(Gpu gpu) {
        this.gpu = gpu;
        String source = Cubins.source();
        byte[] cubin = CudaProvider.loading("NVRTC 12 (libnvrtc.so.12)", () -> Cubins.cached(source, gpu.capability()));
        CUmodule module = new CUmodule();
        check("cuModuleLoadData", JCudaDriver.cuModuleLoadData(module, cubin));
        gpu.atClose(() -> check("cuModuleUnload", JCudaDriver.cuModuleUnload(module)));
        String code = source.replaceAll("//.*", "");
        Map<String, String> macros = new HashMap<>();
        Pattern.compile("(?m)^#define (\\w+) (.*)")
                .matcher(code)
                .results()
                .forEach(macro -> macros.put(macro.group(1), macro.group(2)));
        Pattern.compile("(?m)^KERNEL (\\w+)\\(([^)]*)").matcher(code).results().forEach(signature -> {
            CUfunction function = new CUfunction();
            check("cuModuleGetFunction", JCudaDriver.cuModuleGetFunction(function, module, signature.group(1)));
            kernels.put(
                    signature.group(1),
                    new Kernel(
                            function,
                            Stream.of(signature.group(2).split(","))
                                    .flatMap(parameter -> Stream.of(macros.getOrDefault(parameter.strip(), parameter)
                                            .split(",")))
                                    .<Class<?>>map(parameter -> parameter.contains("*")
                                            ? Memory.class
                                            : parameter.contains("float ") ? Float.class : Integer.class)
                                    .toList()));
        });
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
        Kernel kernel = requireNonNull(kernels.get(name), name);
        gpu.run(() -> {
            List<Object> values = Stream.of(arguments)
                    .flatMap(argument -> argument instanceof List<?> group ? group.stream() : Stream.of(argument))
                    .map(argument -> argument instanceof int[] table ? gpu.table(table) : (Object) argument)
                    .toList();
            if (!values.stream().map(Object::getClass).toList().equals(kernel.parameters())) {
                throw new IllegalStateException(name + " takes " + kernel.parameters() + ", got " + values);
            }
            Pointer pointers =
                    Pointer.to(values.stream().map(Kernels::pointerTo).toArray(Pointer[]::new));
            check(
                    name,
                    JCudaDriver.cuLaunchKernel(
                            kernel.function(), blocks, 1, 1, BLOCK, 1, 1, 0, gpu.stream, pointers, null));
        });
    }

    private static Pointer pointerTo(Object value) {
        if (value instanceof Integer whole) {
            return Pointer.to(new int[] {whole});
        }
        return value instanceof Float real ? Pointer.to(new float[] {real}) : Pointer.to(((Memory) value).pointer());
    }

    void fill(Storage y, int size, float value) {
        overElements("fill", size, y, size, value);
    }

    /** y += x. */
    void add(Storage x, Storage y, int size) {
        overElements("binary", size, Binary.ADD.ordinal(), y, 1, x, 1, y, size);
    }

    /** {@code rows} is an int[], or one that is on the device already. */
    void gather(Storage x, Object rows, int count, int width, Storage y) {
        overElements("gather", (long) count * width, x, rows, count, width, y);
    }

    /** Writes or adds the transpose of {@code from} [rows, columns]. */
    void transpose(int rows, int columns, Blas.Operand from, Blas.Operand to, boolean add) {
        launch(
                "transpose",
                ceilDiv(rows, WARP) * ceilDiv(columns, WARP),
                rows,
                columns,
                from.start(),
                from.stride(),
                to.start(),
                to.stride(),
                add ? 1 : 0);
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
        Storage sums = gpu.scratch(width);
        reduce(Reduction.SUM, new Fold(1, rows, width), x, sums);
        add(sums, y, width);
    }
}
