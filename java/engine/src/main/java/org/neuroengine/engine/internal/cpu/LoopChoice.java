package org.neuroengine.engine.internal.cpu;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The loops for this JVM: native if they load, else the Vector API's, else plain Java. {@code NEUROENGINE_KERNELS} names
 * others.
 *
 * @param advice how to get faster ones, or empty
 * @param bfloat16Obstacle why products cannot be in bfloat16, or empty
 */
record LoopChoice(Loops loops, String advice, String bfloat16Obstacle) {
    private static final String VARIABLE = "NEUROENGINE_KERNELS";
    private static final List<String> NATIVE_VARIANTS = List.of("avx512", "avx2", "neon"); // the fastest first
    private static @Nullable LoopChoice made;

    /** It is made once, since the native methods can be bound to only one variant. */
    static synchronized LoopChoice get() {
        if (made == null) {
            String wanted = System.getenv(VARIABLE);
            made = wanted == null || wanted.isBlank() ? best() : named(wanted);
        }
        return made;
    }

    private static LoopChoice best() {
        String advice = NativeLibrary.obstacle();
        try {
            for (String variant : NATIVE_VARIANTS) {
                if (NativeLibrary.use(variant)) {
                    return bound(variant);
                }
            }
        } catch (LinkageError e) {
            advice = "the native kernels are out of date, so " + NativeLibrary.REBUILD;
        }
        String bfloat16Obstacle = advice.isEmpty() ? "this processor has no AVX-512 BF16" : advice;
        String vectorObstacle = vectorObstacle();
        if (vectorObstacle.isEmpty()) {
            return new LoopChoice(new VectorLoops(), advice, bfloat16Obstacle);
        }
        System.getLogger("org.neuroengine")
                .log(System.Logger.Level.WARNING, "Using slow scalar kernels: " + vectorObstacle);
        return new LoopChoice(new Loops(), advice, bfloat16Obstacle);
    }

    static LoopChoice named(String name) {
        String noBfloat16 = VARIABLE + " is " + name;
        if (name.equals("scalar")) {
            return new LoopChoice(new Loops(), "unset " + VARIABLE + " for faster kernels", noBfloat16);
        }
        if (name.equals("vector")) {
            require(vectorObstacle().isEmpty(), name, vectorObstacle());
            return new LoopChoice(new VectorLoops(), "unset " + VARIABLE + " for faster kernels", noBfloat16);
        }
        require(NATIVE_VARIANTS.contains(name), name, "choose avx512, avx2, neon, vector or scalar, or unset it");
        require(NativeLibrary.obstacle().isEmpty(), name, NativeLibrary.obstacle());
        require(NativeLibrary.use(name), name, "this processor cannot run those kernels, so unset it");
        return name.equals("avx512") ? bound(name) : new LoopChoice(new NativeLoops(name), "", noBfloat16);
    }

    private static LoopChoice bound(String variant) {
        boolean bfloat16 = variant.equals("avx512") && NativeLibrary.use("bf16");
        return new LoopChoice(
                new NativeLoops(variant),
                "",
                bfloat16 ? "" : "this processor, or the compiler that built the kernels, has no AVX-512 BF16");
    }

    private static void require(boolean condition, String name, String otherwise) {
        if (!condition) {
            throw new UnsupportedOperationException(VARIABLE + " is " + name + ": " + otherwise);
        }
    }

    private static String vectorObstacle() {
        if (!vectorApiLoads()) {
            return "start Java with --add-modules jdk.incubator.vector to get the fast ones";
        }
        if (!vmOption("UseFMA", "true")) {
            return "this processor has no fused multiply-add";
        }
        return vmOption("TieredStopAtLevel", "4") ? "" : "the Vector API needs HotSpot's optimising compiler";
    }

    /** The module may have been loaded after start-up, as the command line does. */
    private static boolean vectorApiLoads() {
        try {
            Class.forName("jdk.incubator.vector.FloatVector");
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }

    private static boolean vmOption(String name, String wanted) {
        try {
            HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return vm.getVMOption(name).getValue().equals(wanted);
        } catch (RuntimeException | LinkageError e) {
            return true; // a runtime trimmed of jdk.management cannot say
        }
    }
}
