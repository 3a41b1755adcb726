package org.neuroengine.formats.internal.binary;

/** Turns a stored number into a physical value. */
public record Scale(double gain, double offset) {
    public static final Scale NONE = new Scale(1, 0);

    public float apply(double stored) {
        return (float) (stored * gain + offset);
    }
}
