package org.neuroengine.cuda.internal;

import static org.neuroengine.cuda.internal.library.Driver.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cuda.internal.library.Address;
import org.neuroengine.cuda.internal.library.Card;
import org.neuroengine.engine.OutOfDeviceMemoryException;
import org.neuroengine.engine.internal.backend.Storage;

/** The context, its two streams and its memory. All work goes through {@link #call}, one thread at a time. */
final class Gpu {
    private static final int MIN_SCRATCH = 1 << 18;
    private static final long USUAL_HEADROOM = 512L << 20;

    final Card card;

    /** Where everything is computed. */
    final CUstream stream = new CUstream();

    /** Where the next batch is uploaded meanwhile. */
    final CUstream uploads = new CUstream();

    final Tables tables = new Tables(this);
    final Commands commands = new Commands(tables);
    private final CUcontext context = new CUcontext();
    private final CUcontext popped = new CUcontext();
    private final Deque<Runnable> cleanUps = new ArrayDeque<>();
    private final Map<Storage, CUdeviceptr> allocated = new HashMap<>();
    private final List<Storage> outgrown = new ArrayList<>();

    /** The bytes that we leave to cuBLAS, cuDNN and the driver, which allocate as they run. */
    private long headroom;

    private @Nullable Storage scratch;
    private long scratchSize;
    private long scratchUsed;
    private int depth;
    private boolean closed;

    Gpu(Card card) {
        this.card = card;
        headroom = Math.min(USUAL_HEADROOM, card.bytes() / 8);
        check("cuDevicePrimaryCtxRetain", JCudaDriver.cuDevicePrimaryCtxRetain(context, card.device()));
        run(() -> {
            for (CUstream each : List.of(stream, uploads)) {
                check("cuStreamCreate", JCudaDriver.cuStreamCreate(each, CUstream_flags.CU_STREAM_NON_BLOCKING));
                atClose(() -> check("cuStreamDestroy", JCudaDriver.cuStreamDestroy(each)));
            }
        });
    }

    /** A context belongs to a thread, so it is made current for the call and the caller's own is put back. */
    synchronized <T> T call(Supplier<T> work) {
        if (depth > 0) {
            return work.get();
        }
        check("cuCtxPushCurrent", JCudaDriver.cuCtxPushCurrent(context));
        depth++;
        try {
            reclaim();
            return work.get();
        } finally {
            depth--;
            check("cuCtxPopCurrent", JCudaDriver.cuCtxPopCurrent(popped));
        }
    }

    void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    /** The stream runs in order, so what the last call left in the scratch memory is used before it is replaced. */
    private void reclaim() {
        scratchUsed = 0;
        while (!outgrown.isEmpty()) {
            free(outgrown.remove(0));
        }
        if (tables.isCrowded() && !closed) {
            commands.flush();
            await(stream);
            tables.clear();
        }
    }

    /** The bytes that can still be allocated; negative if the libraries are short. */
    long room() {
        long[] free = new long[1];
        check("cuMemGetInfo", JCudaDriver.cuMemGetInfo(free, new long[1]));
        return free[0] - headroom;
    }

    /** Null if there is no room. */
    @Nullable
    Storage allocate(long elements) {
        long bytes = elements * Float.BYTES;
        if (bytes > room()) {
            return null;
        }
        CUdeviceptr pointer = new CUdeviceptr();
        int status = JCudaDriver.cuMemAlloc(pointer, bytes);
        if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
            return null;
        }
        check("cuMemAlloc", status);
        Memory memory = new Memory(Address.of(pointer));
        allocated.put(memory, pointer);
        return memory;
    }

    Storage require(long elements, String purpose) {
        Storage storage = allocate(elements);
        if (storage == null) {
            throw new OutOfDeviceMemoryException("cuda has no room for " + (elements >> 18) + " MB of " + purpose);
        }
        return storage;
    }

    /** Closing has freed everything, so a later call does nothing. */
    synchronized void free(Storage storage) {
        CUdeviceptr pointer = allocated.remove(storage);
        if (pointer != null) {
            run(() -> {
                commands.flush();
                await(stream);
                await(uploads);
                check("cuMemFree", JCudaDriver.cuMemFree(pointer));
            });
        }
    }

    /**
     * What to throw for a library's failure. One that is short of memory does not always say so, so any failure on a
     * healthy device that is nearly full counts. The libraries then get more room, which makes the pool let go of its
     * spare blocks at its next allocation.
     */
    RuntimeException failure(String message, boolean saysNoMemory) {
        boolean healthy = JCudaDriver.cuStreamSynchronize(stream) == CUresult.CUDA_SUCCESS;
        if (!healthy || !(saysNoMemory || room() < headroom)) {
            return new IllegalStateException(message);
        }
        headroom = Math.min(2 * headroom, card.bytes() / 2);
        return new OutOfDeviceMemoryException("cuda is short of memory: " + message);
    }

    /** Memory for the rest of this call, aligned as an allocation is. */
    Storage scratch(long elements) {
        long rounded = (elements + 64) / 64 * 64;
        if (scratch == null || scratchUsed + rounded > scratchSize) {
            long size = Math.max(MIN_SCRATCH, (scratchUsed + rounded) * 3 / 2);
            Storage larger = require(size, "scratch memory");
            if (scratch != null) {
                outgrown.add(scratch);
            }
            scratch = larger;
            scratchSize = size;
        }
        scratchUsed += rounded;
        return Memory.at(scratch, scratchUsed - rounded);
    }

    /** An event that lasts until the device closes. */
    CUevent event() {
        CUevent event = new CUevent();
        check("cuEventCreate", JCudaDriver.cuEventCreate(event, CUevent_flags.CU_EVENT_DISABLE_TIMING));
        atClose(() -> check("cuEventDestroy", JCudaDriver.cuEventDestroy(event)));
        return event;
    }

    /** Pinned memory that lasts until the device closes. */
    Pinned pin(int elements) {
        Pinned pinned = Pinned.allocate(elements);
        atClose(pinned::free);
        return pinned;
    }

    static void await(CUstream which) {
        check("cuStreamSynchronize", JCudaDriver.cuStreamSynchronize(which));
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
        outgrown.clear();
        try {
            // After a fault every call fails, and releasing the context is what frees the memory.
            run(() -> {
                if (JCudaDriver.cuStreamSynchronize(stream) == CUresult.CUDA_SUCCESS) {
                    List.copyOf(allocated.keySet()).forEach(this::free);
                    cleanUps.forEach(Runnable::run);
                }
            });
        } finally {
            allocated.clear();
            check("cuDevicePrimaryCtxRelease", JCudaDriver.cuDevicePrimaryCtxRelease(card.device()));
        }
    }
}
