package org.neuroengine.cuda.internal.library;

import jcuda.NativePointerObject;
import jcuda.Pointer;

/** Between JCuda's pointers and plain numbers, which it keeps to its subclasses. */
public final class Address extends Pointer {
    public Address(long value) {
        super(value);
    }

    /** Of a pointer or handle that a library has filled in. */
    public static long of(NativePointerObject object) {
        return new Reader(object).value();
    }

    private static final class Reader extends NativePointerObject {
        Reader(NativePointerObject object) {
            super(object);
        }

        long value() {
            return getNativePointer();
        }
    }
}
