package org.neuroengine.cuda.internal.library;

import static org.neuroengine.cuda.internal.library.Nvrtc.check;

import java.nio.charset.StandardCharsets;
import jcuda.nvrtc.JNvrtc;
import jcuda.nvrtc.nvrtcProgram;
import jcuda.nvrtc.nvrtcResult;

/** NVRTC 12, which JCuda binds. */
final class JCudaNvrtc implements Nvrtc {
    JCudaNvrtc() {
        Bindings.load(JNvrtc.class);
    }

    @Override
    public String version() {
        int[] major = new int[1];
        int[] minor = new int[1];
        check("nvrtcVersion", JNvrtc.nvrtcVersion(major, minor));
        return major[0] + "." + minor[0];
    }

    @Override
    public int[] architectures() {
        int[] count = new int[1];
        check("nvrtcGetNumSupportedArchs", JNvrtc.nvrtcGetNumSupportedArchs(count));
        int[] architectures = new int[count[0]];
        check("nvrtcGetSupportedArchs", JNvrtc.nvrtcGetSupportedArchs(architectures));
        return architectures;
    }

    @Override
    public byte[] compile(String source, Target target) {
        nvrtcProgram program = new nvrtcProgram();
        check("nvrtcCreateProgram", JNvrtc.nvrtcCreateProgram(program, source, "kernels.cu", 0, null, null));
        try {
            String[] text = {""};
            if (JNvrtc.nvrtcCompileProgram(program, 1, new String[] {target.option()}) != nvrtcResult.NVRTC_SUCCESS) {
                check("nvrtcGetProgramLog", JNvrtc.nvrtcGetProgramLog(program, text));
                throw target.refusal(text[0]);
            }
            if (target.ptx()) {
                check("nvrtcGetPTX", JNvrtc.nvrtcGetPTX(program, text));
                return (text[0] + '\0').getBytes(StandardCharsets.US_ASCII);
            }
            long[] size = new long[1];
            check("nvrtcGetCUBINSize", JNvrtc.nvrtcGetCUBINSize(program, size));
            byte[] cubin = new byte[Math.toIntExact(size[0])];
            check("nvrtcGetCUBIN", JNvrtc.nvrtcGetCUBIN(program, cubin));
            return cubin;
        } finally {
            check("nvrtcDestroyProgram", JNvrtc.nvrtcDestroyProgram(program));
        }
    }
}
