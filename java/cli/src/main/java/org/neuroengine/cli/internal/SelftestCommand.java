package org.neuroengine.cli.internal;

import java.util.List;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.internal.check.Op;
import org.neuroengine.engine.internal.check.OpCheck;
import org.neuroengine.engine.internal.check.OpTable;
import org.neuroengine.speech.internal.support.work.Hardware;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "selftest",
        description = "Checks every op on this machine against float64, and every gradient against finite differences.",
        footer = {"  neuroengine selftest", "With --device cuda it first lists the driver, the card and the libraries."
        })
final class SelftestCommand extends Subcommand {
    @Mixin
    private DeviceOptions device;

    private int failed;

    @Override
    void run() {
        Hardware hardware = device.hardware();
        if (hardware.needsGpu()) {
            OpCheck.installation(hardware.gpu(), hardware.wanted())
                    .forEach(line -> terminal().print("%s", line));
            terminal().out().flush();
        }
        Hardware.Opened opened = hardware.settle(terminal().holding());
        try (Device tested = opened.device()) {
            double tolerance = OpCheck.tolerance(opened.precision());
            terminal().print("Testing %s. Errors are relative; the device's must be under %.0e.", tested, tolerance);
            terminal().print("%-28s %7s %12s %12s", "op", "samples", "device", "gradient");
            List<Op> ops = OpTable.all();
            for (Op op : ops) {
                failed += passes(op, tested, tolerance) ? 0 : 1;
            }
            terminal().print("%d passed, %d failed", ops.size() - failed, failed);
        }
    }

    private boolean passes(Op op, Device tested, double tolerance) {
        double parity = 0;
        double gradient = 0;
        for (Op.Sample sample : op.samples()) {
            parity = Math.max(parity, OpCheck.parityError(sample, tested));
            gradient = Math.max(gradient, OpCheck.gradientError(sample));
        }
        boolean passed = parity < tolerance && gradient < OpCheck.GRADIENT_TOLERANCE;
        String verdict = passed ? "ok" : "FAILED";
        terminal().print("%-28s %7d %12.1e %12.1e  %s", op.name(), op.samples().size(), parity, gradient, verdict);
        terminal().out().flush();
        return passed;
    }

    @Override
    int status() {
        return failed == 0 ? 0 : 1;
    }
}
