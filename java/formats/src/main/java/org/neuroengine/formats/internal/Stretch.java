package org.neuroengine.formats.internal;

/**
 * A run of samples with no pause in it. Times are in seconds, so that they hold for channels of any rate.
 *
 * @param stored the length of all samples before it
 * @param onset when it starts, counted from the recording's first sample
 */
public record Stretch(double stored, double onset) {
    public static final Stretch FIRST = new Stretch(0, 0);
}
