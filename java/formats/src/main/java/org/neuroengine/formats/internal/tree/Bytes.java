package org.neuroengine.formats.internal.tree;

import java.io.EOFException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.neuroengine.formats.BadInputException;

/** A file, or a packed part of one, read at given positions. It holds nothing open, and threads may share it. */
public interface Bytes {
    /** The most that one call may read. */
    int MAX_READ = 1 << 30;

    Path file();

    long size();

    /** The buffer may be shared, so it is not for writing. */
    ByteBuffer read(long position, int count);

    /** Whether any position can be read without unpacking. */
    default boolean seeks() {
        return true;
    }

    /** Like {@link #read}, but any checksum has been verified first. */
    default ByteBuffer checked(long position, int count) {
        return read(position, count);
    }

    default void require(long position, double count) {
        if (position < 0 || count < 0 || position + count > size()) {
            throw BadInputException.reading(file(), new EOFException());
        }
    }
}
