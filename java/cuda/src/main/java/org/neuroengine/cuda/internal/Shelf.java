package org.neuroengine.cuda.internal;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Series;
import org.neuroengine.engine.internal.backend.Assembly;
import org.neuroengine.engine.internal.backend.BufferedSeries;

/** Where each of some series starts when they lie end to end, each once. */
final class Shelf {
    private final List<Series> series = new ArrayList<>();
    private final Map<Object, Place> places = new IdentityHashMap<>();
    private long elements;

    private record Place(long start, int size) {}

    Shelf(List<? extends Series> all) {
        for (Series one : all) {
            if (places.putIfAbsent(BufferedSeries.key(one), new Place(elements, Assembly.size(one))) == null) {
                series.add(one);
                elements += Assembly.size(one);
            }
        }
    }

    List<Series> series() {
        return series;
    }

    long elements() {
        return elements;
    }

    boolean has(Series one) {
        return places.containsKey(BufferedSeries.key(one));
    }

    /** Null unless all are here. */
    long @Nullable [] starts(List<? extends Series> wanted) {
        long[] starts = new long[wanted.size()];
        for (int i = 0; i < starts.length; i++) {
            Place place = places.get(BufferedSeries.key(wanted.get(i)));
            if (place == null || place.size != Assembly.size(wanted.get(i))) {
                return null;
            }
            starts[i] = place.start;
        }
        return starts;
    }

    /** Their values on the host may change from now on. */
    void forget(List<? extends Series> taken) {
        taken.forEach(one -> places.remove(BufferedSeries.key(one)));
    }
}
