package org.neuroengine.cuda.internal;

import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import org.neuroengine.cuda.internal.library.Address;
import org.neuroengine.engine.internal.backend.Storage;

/** Device memory. */
record Memory(long address) implements Storage {
    /** From an element of four bytes on. */
    static Memory at(Storage storage, long element) {
        return new Memory(address(storage) + element * Float.BYTES);
    }

    static long address(Storage storage) {
        return ((Memory) storage).address;
    }

    /** As JCuda's libraries take it. */
    static Pointer pointer(Storage storage) {
        return new Address(address(storage));
    }

    /** As JCuda's driver takes it. */
    static CUdeviceptr devicePointer(Storage storage) {
        return new CUdeviceptr().withByteOffset(address(storage));
    }
}
