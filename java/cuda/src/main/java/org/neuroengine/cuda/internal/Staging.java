package org.neuroengine.cuda.internal;

import static org.neuroengine.cuda.internal.Gpu.check;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import jcuda.Pointer;
import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;
import org.neuroengine.engine.internal.backend.Storage;

/**
 * Pinned memory that copies pass through. An upload returns once its values are here, so the host can stage a whole
 * batch while the device is still busy with the last. A page is used again only when its copies are done.
 */
final class Staging {
    private static final int PAGE_ELEMENTS = 1 << 20;
    private static final int MAX_PAGES = 256;
    private final CUstream stream;
    private final Deque<Page> pages = new ArrayDeque<>(); // the one being filled is last
    private int used = PAGE_ELEMENTS;

    private record Page(Pointer start, CUevent copied) {
        ByteBuffer bytes(int from, int count) {
            return start.getByteBuffer((long) from * Float.BYTES, (long) count * Float.BYTES)
                    .order(ByteOrder.nativeOrder());
        }
    }

    /** Puts elements [from, from + count) of something in a buffer. */
    @FunctionalInterface
    interface Source {
        void copy(ByteBuffer to, int from, int count);
    }

    Staging(CUstream stream) {
        this.stream = stream;
    }

    void upload(int elements, Storage to, Source source) {
        for (int done = 0, count; done < elements; done += count, used += count) {
            Page page = pageWithRoom();
            count = Math.min(elements - done, PAGE_ELEMENTS - used);
            source.copy(page.bytes(used, count), done, count);
            check(
                    "cuMemcpyHtoDAsync",
                    JCudaDriver.cuMemcpyHtoDAsync(
                            Memory.at(to, done).pointer(),
                            page.start().withByteOffset((long) used * Float.BYTES),
                            (long) count * Float.BYTES,
                            stream));
        }
    }

    void download(Storage from, float[] to) {
        for (int done = 0, count; done < to.length; done += count) {
            Page page = pageWithRoom();
            count = Math.min(to.length - done, PAGE_ELEMENTS - used);
            check(
                    "cuMemcpyDtoHAsync",
                    JCudaDriver.cuMemcpyDtoHAsync(
                            page.start().withByteOffset((long) used * Float.BYTES),
                            Memory.at(from, done).pointer(),
                            (long) count * Float.BYTES,
                            stream));
            check("cuStreamSynchronize", JCudaDriver.cuStreamSynchronize(stream));
            page.bytes(used, count).asFloatBuffer().get(to, done, count);
            used = 0; // every copy is done
        }
    }

    private Page pageWithRoom() {
        if (used == PAGE_ELEMENTS) {
            if (!pages.isEmpty()) {
                check("cuEventRecord", JCudaDriver.cuEventRecord(pages.getLast().copied(), stream));
            }
            if (pages.isEmpty() || (pages.size() < MAX_PAGES && isBusy(pages.getFirst()))) {
                pages.addLast(pin());
            } else {
                check(
                        "cuEventSynchronize",
                        JCudaDriver.cuEventSynchronize(pages.getFirst().copied()));
                pages.addLast(pages.removeFirst());
            }
            used = 0;
        }
        return pages.getLast();
    }

    private static boolean isBusy(Page page) {
        int status = JCudaDriver.cuEventQuery(page.copied());
        if (status != CUresult.CUDA_ERROR_NOT_READY) {
            check("cuEventQuery", status);
        }
        return status == CUresult.CUDA_ERROR_NOT_READY;
    }

    private static Page pin() {
        Page page = new Page(new Pointer(), new CUevent());
        check("cuMemHostAlloc", JCudaDriver.cuMemHostAlloc(page.start(), (long) PAGE_ELEMENTS * Float.BYTES, 0));
        check("cuEventCreate", JCudaDriver.cuEventCreate(page.copied(), CUevent_flags.CU_EVENT_DISABLE_TIMING));
        return page;
    }

    void close() {
        for (Page page : pages) {
            check("cuEventDestroy", JCudaDriver.cuEventDestroy(page.copied()));
            check("cuMemFreeHost", JCudaDriver.cuMemFreeHost(page.start()));
        }
    }
}
