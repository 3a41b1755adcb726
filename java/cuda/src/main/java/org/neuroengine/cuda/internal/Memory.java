package org.neuroengine.cuda.internal;

import jcuda.driver.CUdeviceptr;
import org.neuroengine.engine.internal.backend.Storage;

/** Device memory. */
record Memory(CUdeviceptr pointer) implements Storage {
    /** From an element of four bytes on. */
    static Memory at(Storage storage, long element) {
        return new Memory(pointer(storage).withByteOffset(element * Float.BYTES));
    }

    static CUdeviceptr pointer(Storage storage) {
        return ((Memory) storage).pointer();
    }
}
