package org.neuroengine.cuda.internal;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Assembly;
import org.neuroengine.engine.internal.backend.HostSeries;

/** Where each of some series starts when they lie end to end, each once. */
final class Shelf {
    private final List<HostSeries> series = new ArrayList<>();
    private final Map<Object, Place> places = new IdentityHashMap<>();
    private long elements;

    private record Place(long start, int size) {}

    Shelf(List<HostSeries> all) {
        for (HostSeries one : all) {
            if (places.putIfAbsent(one.key(), new Place(elements, Assembly.size(one))) == null) {
                series.add(one);
                elements += Assembly.size(one);
            }
        }
    }

    List<HostSeries> series() {
        return series;
    }

    long elements() {
        return elements;
    }

    boolean has(HostSeries one) {
        return places.containsKey(one.key());
    }

    /** Null unless all are here. */
    long @Nullable [] starts(List<HostSeries> wanted) {
        long[] starts = new long[wanted.size()];
        for (int i = 0; i < starts.length; i++) {
            Place place = places.get(wanted.get(i).key());
            if (place == null || place.size != Assembly.size(wanted.get(i))) {
                return null;
            }
            starts[i] = place.start;
        }
        return starts;
    }

    /** Their values on the host may change from now on. */
    void forget(List<HostSeries> taken) {
        taken.forEach(one -> places.remove(one.key()));
    }
}
