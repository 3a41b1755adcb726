package org.neuroengine.engine;

/** Independent seeds from one, so that a random stream depends on what it is for and not on what was drawn before. */
public final class Seeds {
    private Seeds() {}

    public static long derive(long seed, long index) {
        return mix(mix(seed) + (index + 1) * 0x9E3779B97F4A7C15L);
    }

    public static long derive(long seed, String purpose) {
        long derived = seed;
        for (int i = 0; i < purpose.length(); i++) {
            derived = derive(derived, purpose.charAt(i));
        }
        return derived;
    }

    /** The finaliser of SplitMix64. */
    private static long mix(long value) {
        long z = (value ^ value >>> 30) * 0xBF58476D1CE4E5B9L;
        z = (z ^ z >>> 27) * 0x94D049BB133111EBL;
        return z ^ z >>> 31;
    }
}
