package org.neuroengine.engine;

/** This machine lacks the hardware, the driver or a library that a device needs. The message says which. */
public final class DeviceUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public DeviceUnavailableException(String message) {
        super(message);
    }
}
