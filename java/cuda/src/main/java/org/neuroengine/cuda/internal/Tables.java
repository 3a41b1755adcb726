package org.neuroengine.cuda.internal;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.neuroengine.engine.internal.backend.Storage;

/**
 * Gathers the small arrays that kernels read, such as indices and dropout keys, so that many go to the device in one
 * copy. A page of pinned memory has a twin on the device, so an array's place there is known before it is sent. That
 * place is good for the rest of the {@link Gpu#call}.
 */
final class Tables {
    /** Values up to this many ride with the tables rather than in a copy of their own. */
    static final int SMALL = 1 << 16;

    private static final int PAGE_ELEMENTS = 1 << 19;
    private static final int CROWDED_ELEMENTS = 1 << 23;
    private static final int ALIGNMENT = 4;

    private final Gpu gpu;
    private final List<Page> pages = new ArrayList<>();
    private final Map<int[], Storage> placed = new IdentityHashMap<>();
    private int current;
    private long total;
    private boolean unsent;

    private static final class Page {
        private final Storage device;
        private final Pinned host;
        private int used;
        private int sent;

        Page(Storage device, Pinned host) {
            this.device = device;
            this.host = host;
        }
    }

    Tables(Gpu gpu) {
        this.gpu = gpu;
    }

    /** An array must not change once it is given, since a backward pass that gives it again gets the same copy. */
    Storage put(int[] values) {
        Storage known = placed.get(values);
        if (known != null) {
            return known;
        }
        Page page = pageWithRoom(values.length);
        page.host.bytes().asIntBuffer().put(page.used, values);
        Storage place = take(page, values.length);
        placed.put(values, place);
        return place;
    }

    /** The remaining values of each buffer, end to end. */
    Storage put(List<FloatBuffer> parts) {
        int count = parts.stream().mapToInt(FloatBuffer::remaining).sum();
        Page page = pageWithRoom(count);
        FloatBuffer target = page.host.bytes().asFloatBuffer().position(page.used);
        for (FloatBuffer part : parts) {
            target.put(part.duplicate());
        }
        return take(page, count);
    }

    private static int rounded(int count) {
        return Math.max(1, Kernels.ceilDiv(count, ALIGNMENT)) * ALIGNMENT;
    }

    private Page pageWithRoom(int count) {
        for (; current < pages.size(); current++) {
            Page page = pages.get(current);
            if (page.used + rounded(count) <= page.host.capacity()) {
                return page;
            }
        }
        int size = Math.max(PAGE_ELEMENTS, rounded(count + count / 2));
        pages.add(new Page(gpu.require(size, "index tables"), gpu.pin(size)));
        return pages.get(current);
    }

    private Storage take(Page page, int count) {
        Storage place = Memory.at(page.device, page.used);
        page.used += rounded(count);
        total += rounded(count);
        unsent = true;
        return place;
    }

    boolean hasUnsent() {
        return unsent;
    }

    /** Queues the copy on the stream that computes. */
    void send() {
        for (Page page : pages) {
            if (page.sent < page.used) {
                page.host.upload(page.sent, page.used - page.sent, Memory.at(page.device, page.sent), gpu.stream);
                page.sent = page.used;
            }
        }
        unsent = false;
    }

    /** Whether it is time to wait for the device and start again, though nothing has been read. */
    boolean isCrowded() {
        return total > CROWDED_ELEMENTS;
    }

    /** Only between calls, when the stream has done all its work. */
    void clear() {
        for (Page page : pages) {
            page.used = 0;
            page.sent = 0;
        }
        placed.clear();
        current = 0;
        total = 0;
    }
}
