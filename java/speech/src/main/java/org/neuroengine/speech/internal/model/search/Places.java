package org.neuroengine.speech.internal.model.search;

import java.util.Arrays;

/** A hash table from keys to places in arrays. It allocates only to grow. */
final class Places {
    static final int ABSENT = -1;

    private long[] keys = new long[16];
    private int[] places = new int[16]; // each plus one, so that 0 is a free slot
    private int size;

    /** Of two numbers that are not negative. */
    static long key(int high, int low) {
        return (long) high << Integer.SIZE | low;
    }

    int get(long key) {
        return places[slot(key)] - 1;
    }

    void put(long key, int place) {
        if (4 * size >= keys.length) {
            grow();
        }
        int slot = slot(key);
        size += places[slot] == 0 ? 1 : 0;
        keys[slot] = key;
        places[slot] = place + 1;
    }

    void clear() {
        Arrays.fill(places, 0);
        size = 0;
    }

    private int slot(long key) {
        int mask = keys.length - 1;
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(mask));
        while (places[slot] != 0 && keys[slot] != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private void grow() {
        long[] oldKeys = keys;
        int[] oldPlaces = places;
        keys = new long[2 * oldKeys.length];
        places = new int[keys.length];
        for (int i = 0; i < oldKeys.length; i++) {
            if (oldPlaces[i] != 0) {
                int slot = slot(oldKeys[i]);
                keys[slot] = oldKeys[i];
                places[slot] = oldPlaces[i];
            }
        }
    }
}
