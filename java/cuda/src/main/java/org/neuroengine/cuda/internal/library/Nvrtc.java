package org.neuroengine.cuda.internal.library;

import jcuda.nvrtc.nvrtcResult;

/** NVIDIA's run-time compiler. */
public interface Nvrtc {
    /** As in 12.9. */
    String version();

    /** What it compiles for, in ascending order, with 86 for compute capability 8.6. */
    int[] architectures();

    /** Machine code, or PTX that ends in a zero byte. */
    byte[] compile(String source, Target target);

    /** An architecture, and whether to stop at PTX, which the driver translates for any later one. */
    record Target(int architecture, boolean ptx) {
        String option() {
            return "--gpu-architecture=" + this;
        }

        IllegalStateException refusal(String log) {
            return new IllegalStateException("the kernels do not compile for " + this + ": "
                    + log.strip().replace('\n', ' '));
        }

        @Override
        public String toString() {
            return (ptx ? "compute_" : "sm_") + architecture;
        }
    }

    /** Machine code if it knows the card, because a driver older than the compiler refuses its PTX. */
    default Target targetFor(int capability) {
        int nearest = 0;
        for (int architecture : architectures()) {
            nearest = architecture <= capability ? architecture : nearest;
        }
        if (nearest == 0) {
            throw new IllegalStateException("it no longer compiles for this card");
        }
        return new Target(nearest, nearest != capability);
    }

    static void check(String call, int status) {
        if (status != nvrtcResult.NVRTC_SUCCESS) {
            throw new IllegalStateException(call + " failed with " + nvrtcResult.stringFor(status));
        }
    }
}
