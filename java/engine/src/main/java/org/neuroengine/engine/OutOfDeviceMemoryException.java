package org.neuroengine.engine;

/** A tensor did not fit. Closing the scope frees what the failed work held, and smaller work can follow. */
public final class OutOfDeviceMemoryException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public OutOfDeviceMemoryException(String message) {
        super(message);
    }
}
