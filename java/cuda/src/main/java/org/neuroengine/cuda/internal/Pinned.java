package org.neuroengine.cuda.internal;

import static org.neuroengine.cuda.internal.library.Driver.check;

import java.nio.ByteBuffer;
import jcuda.Pointer;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;
import org.neuroengine.engine.internal.backend.Storage;

/** Host memory that the device can copy while the host goes on. Places and counts are in elements of four bytes. */
record Pinned(Pointer start, ByteBuffer bytes) {
    static Pinned allocate(int elements) {
        Pointer start = new Pointer();
        check("cuMemHostAlloc", JCudaDriver.cuMemHostAlloc(start, (long) elements * Float.BYTES, 0));
        return new Pinned(start, start.getByteBuffer());
    }

    int capacity() {
        return bytes.capacity() / Float.BYTES;
    }

    void upload(int from, int count, Storage to, CUstream stream) {
        Pointer source = start.withByteOffset((long) from * Float.BYTES);
        check(
                "cuMemcpyHtoDAsync",
                JCudaDriver.cuMemcpyHtoDAsync(Memory.devicePointer(to), source, (long) count * Float.BYTES, stream));
    }

    void download(Storage from, int count, CUstream stream) {
        check(
                "cuMemcpyDtoHAsync",
                JCudaDriver.cuMemcpyDtoHAsync(start, Memory.devicePointer(from), (long) count * Float.BYTES, stream));
    }

    void free() {
        check("cuMemFreeHost", JCudaDriver.cuMemFreeHost(start));
    }
}
