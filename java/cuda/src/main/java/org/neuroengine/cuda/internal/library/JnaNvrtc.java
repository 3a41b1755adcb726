package org.neuroengine.cuda.internal.library;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.nio.file.Path;
import jcuda.nvrtc.nvrtcResult;

/** NVRTC 13, whose symbols JCuda's binding cannot link to. */
final class JnaNvrtc implements Nvrtc {
    private final NativeLibrary library;

    JnaNvrtc(Path file) {
        library = NativeLibrary.getInstance(file.toString());
    }

    @Override
    public String version() {
        int[] major = new int[1];
        int[] minor = new int[1];
        call("nvrtcVersion", major, minor);
        return major[0] + "." + minor[0];
    }

    @Override
    public int[] architectures() {
        int[] count = new int[1];
        call("nvrtcGetNumSupportedArchs", (Object) count);
        int[] architectures = new int[count[0]];
        call("nvrtcGetSupportedArchs", (Object) architectures);
        return architectures;
    }

    @Override
    public byte[] compile(String source, Target target) {
        long[] program = new long[1];
        call("nvrtcCreateProgram", program, source, "kernels.cu", 0, Pointer.NULL, Pointer.NULL);
        try {
            Object[] arguments = {program[0], 1, new String[] {target.option()}};
            if (library.getFunction("nvrtcCompileProgram").invokeInt(arguments) != nvrtcResult.NVRTC_SUCCESS) {
                throw target.refusal(Native.toString(fetch(program[0], "nvrtcGetProgramLog")));
            }
            return fetch(program[0], target.ptx() ? "nvrtcGetPTX" : "nvrtcGetCUBIN");
        } finally {
            call("nvrtcDestroyProgram", (Object) program);
        }
    }

    /** Each result has a second function that gives its size. */
    private byte[] fetch(long program, String function) {
        long[] size = new long[1];
        call(function + "Size", program, size);
        byte[] bytes = new byte[Math.toIntExact(size[0])];
        call(function, program, bytes);
        return bytes;
    }

    private void call(String function, Object... arguments) {
        Nvrtc.check(function, library.getFunction(function).invokeInt(arguments));
    }
}
