package org.neuroengine.cuda.internal;

import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.OutOfDeviceMemoryException;
import org.neuroengine.engine.internal.backend.Storage;

/** The context, the one stream, and the memory that lasts for one call. All work goes through {@link #call}, one thread at a time. */
final class Gpu {
    private static final int MIN_SCRATCH = 1 << 20;
    final CUstream stream = new CUstream();
    private final CUdevice device = new CUdevice();
    private final CUcontext context = new CUcontext();
    private final Staging staging = new Staging(stream);
    private final Deque<Runnable> cleanUps = new ArrayDeque<>();
    private final Set<Storage> allocated = new HashSet<>();
    private final List<Storage> outgrown = new ArrayList<>();
    private @Nullable Storage scratch;
    private long scratchSize;
    private long scratchUsed;
    private int depth;
    private boolean closed;

    Gpu(int index) {
        check("cuInit", JCudaDriver.cuInit(0));
        check("cuDeviceGet", JCudaDriver.cuDeviceGet(device, index));
        check("cuDevicePrimaryCtxRetain", JCudaDriver.cuDevicePrimaryCtxRetain(context, device));
        run(() -> check("cuStreamCreate", JCudaDriver.cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING)));
    }

    static void check(String call, int status) {
        if (status != CUresult.CUDA_SUCCESS) {
            throw new IllegalStateException(call + " failed with " + CUresult.stringFor(status));
        }
    }

    String name() {
        byte[] name = new byte[256];
        check("cuDeviceGetName", JCudaDriver.cuDeviceGetName(name, name.length, device));
        return new String(name, StandardCharsets.UTF_8).split("\0", 2)[0];
    }

    /** 86 for compute capability 8.6. */
    int capability() {
        return 10 * attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
                + attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
    }

    private int attribute(int which) {
        int[] value = new int[1];
        check("cuDeviceGetAttribute", JCudaDriver.cuDeviceGetAttribute(value, which, device));
        return value[0];
    }

    /** A context belongs to a thread, so it is made current for the call and the caller's own is put back. */
    synchronized <T> T call(Supplier<T> work) {
        if (depth > 0) {
            return work.get();
        }
        check("cuCtxPushCurrent", JCudaDriver.cuCtxPushCurrent(context));
        depth++;
        try {
            // The stream runs in order, so what the last call left in the scratch memory is used before it is replaced.
            scratchUsed = 0;
            while (!outgrown.isEmpty()) {
                free(outgrown.remove(0));
            }
            return work.get();
        } finally {
            depth--;
            check("cuCtxPopCurrent", JCudaDriver.cuCtxPopCurrent(new CUcontext()));
        }
    }

    void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    @Nullable
    Storage allocate(long elements) {
        CUdeviceptr pointer = new CUdeviceptr();
        int status = JCudaDriver.cuMemAlloc(pointer, elements * Float.BYTES);
        if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
            return null;
        }
        check("cuMemAlloc", status);
        Memory memory = new Memory(pointer);
        allocated.add(memory);
        return memory;
    }

    /** Closing has freed everything, so a later call does nothing. */
    synchronized void free(Storage storage) {
        if (allocated.remove(storage)) {
            run(() -> {
                await();
                check("cuMemFree", JCudaDriver.cuMemFree(Memory.pointer(storage)));
            });
        }
    }

    /** Memory for the rest of this call, aligned as an allocation is. */
    Storage scratch(long elements) {
        long rounded = (elements + 64) / 64 * 64;
        if (scratch == null || scratchUsed + rounded > scratchSize) {
            long size = Math.max(MIN_SCRATCH, (scratchUsed + rounded) * 3 / 2);
            Storage larger = allocate(size);
            if (larger == null) {
                throw new OutOfDeviceMemoryException("cuda has no room for " + (size >> 18) + " MB of scratch memory");
            }
            if (scratch != null) {
                outgrown.add(scratch);
            }
            scratch = larger;
            scratchSize = size;
        }
        scratchUsed += rounded;
        return Memory.at(scratch, scratchUsed - rounded);
    }

    /** A copy on the device for the rest of this call. */
    Storage table(int[] values) {
        Storage table = scratch(values.length);
        staging.upload(
                values.length,
                table,
                (bytes, from, count) -> bytes.asIntBuffer().put(values, from, count));
        return table;
    }

    void write(FloatBuffer values, Storage to) {
        staging.upload(
                values.remaining(),
                to,
                (bytes, from, count) -> bytes.asFloatBuffer().put(values.slice(values.position() + from, count)));
    }

    void read(Storage from, float[] to) {
        staging.download(from, to);
    }

    private void await() {
        check("cuStreamSynchronize", JCudaDriver.cuStreamSynchronize(stream));
    }

    /** Runs when the device closes, after the work and in reverse order. */
    void atClose(Runnable cleanUp) {
        cleanUps.push(cleanUp);
    }

    synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            // After a fault every call fails, and releasing the context is what frees the memory.
            run(() -> {
                if (JCudaDriver.cuStreamSynchronize(stream) == CUresult.CUDA_SUCCESS) {
                    cleanUps.forEach(Runnable::run);
                    List.copyOf(allocated).forEach(this::free);
                    staging.close();
                    check("cuStreamDestroy", JCudaDriver.cuStreamDestroy(stream));
                }
            });
        } finally {
            allocated.clear();
            check("cuDevicePrimaryCtxRelease", JCudaDriver.cuDevicePrimaryCtxRelease(device));
        }
    }
}
