package org.neuroengine.cuda.internal;

import static org.neuroengine.cuda.internal.library.Driver.check;

import java.nio.FloatBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import jcuda.driver.CUevent;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;
import org.neuroengine.engine.internal.backend.Assembly;
import org.neuroengine.engine.internal.backend.HostSeries;
import org.neuroengine.engine.internal.backend.Storage;

/** Pages of pinned memory that large copies pass through. The host fills one while the device copies the last. */
final class Staging {
    private static final int PAGE_ELEMENTS = 1 << 21;
    private static final int MAX_PAGES = 16;

    private final Gpu gpu;
    private final Deque<Page> pages = new ArrayDeque<>(); // the one that was used longest ago is first

    private record Page(Pinned memory, CUevent copied) {}

    Staging(Gpu gpu) {
        this.gpu = gpu;
    }

    /** Lays series end to end on the device. It returns once their last values are in a page. */
    void upload(List<HostSeries> series, Storage to, CUstream stream) {
        Page page = idlePage();
        long done = 0;
        int used = 0;
        for (HostSeries one : series) {
            FloatBuffer values = Assembly.read(one);
            for (int from = values.position(), count; from < values.limit(); from += count, used += count) {
                if (used == PAGE_ELEMENTS) {
                    send(page, used, Memory.at(to, done), stream);
                    page = idlePage();
                    done += used;
                    used = 0;
                }
                count = Math.min(values.limit() - from, PAGE_ELEMENTS - used);
                page.memory.bytes().asFloatBuffer().put(used, values, from, count);
            }
        }
        if (used > 0) {
            send(page, used, Memory.at(to, done), stream);
        }
    }

    private static void send(Page page, int count, Storage to, CUstream stream) {
        page.memory.upload(0, count, to, stream);
        check("cuEventRecord", JCudaDriver.cuEventRecord(page.copied, stream));
    }

    /** Waits for the stream that computes. */
    void download(Storage from, float[] to) {
        Pinned page = idlePage().memory;
        for (int done = 0, count; done < to.length; done += count) {
            count = Math.min(to.length - done, PAGE_ELEMENTS);
            page.download(Memory.at(from, done), count, gpu.stream);
            Gpu.await(gpu.stream);
            page.bytes().asFloatBuffer().get(to, done, count);
        }
    }

    private Page idlePage() {
        if (pages.isEmpty() || (pages.size() < MAX_PAGES && isBusy(pages.getFirst()))) {
            pages.addLast(new Page(gpu.pin(PAGE_ELEMENTS), gpu.event()));
        } else {
            check("cuEventSynchronize", JCudaDriver.cuEventSynchronize(pages.getFirst().copied));
            pages.addLast(pages.removeFirst());
        }
        return pages.getLast();
    }

    private static boolean isBusy(Page page) {
        int status = JCudaDriver.cuEventQuery(page.copied);
        if (status != CUresult.CUDA_ERROR_NOT_READY) {
            check("cuEventQuery", status);
        }
        return status == CUresult.CUDA_ERROR_NOT_READY;
    }
}
