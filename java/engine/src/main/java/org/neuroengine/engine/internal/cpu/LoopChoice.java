package org.neuroengine.engine.internal.cpu;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Picks the loops for this JVM, once, and says so if they are the slow ones. */
final class LoopChoice {
    static final Loops BEST = choose();

    private LoopChoice() {}

    private static Loops choose() {
        if (!vectorApiLoads()) {
            return scalar("start Java with --add-modules jdk.incubator.vector to get the fast ones");
        }
        if (!vmOption("UseFMA", "true")) {
            return scalar("this processor has no fused multiply-add");
        }
        if (!vmOption("TieredStopAtLevel", "4")) {
            return scalar("the Vector API needs HotSpot's optimising compiler");
        }
        return new VectorLoops();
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

    private static Loops scalar(String reason) {
        System.getLogger("org.neuroengine").log(System.Logger.Level.WARNING, "Using slow scalar kernels: " + reason);
        return new Loops();
    }
}
