package org.neuroengine.engine;

/** Series that a GPU keeps in its own memory until this is closed. See {@link Device#keep}. */
@FunctionalInterface
public interface Residence extends AutoCloseable {
    @Override
    void close();
}
