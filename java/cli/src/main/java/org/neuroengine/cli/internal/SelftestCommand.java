package org.neuroengine.cli.internal;

import java.util.List;
import org.neuroengine.engine.internal.check.Op;
import org.neuroengine.engine.internal.check.OpCheck;
import org.neuroengine.engine.internal.check.OpTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "selftest",
        description = "Checks every op on this machine against float64, and every gradient against finite differences.",
        footer = "  neuroengine selftest")
final class SelftestCommand extends Subcommand {
    @Mixin
    private DeviceOptions device;

    private int failed;

    @Override
    void run() {
        device.run(terminal(), context -> {
            terminal().print("Testing %s. Errors are relative.", context.device());
            terminal().print("%-28s %7s %12s %12s", "op", "samples", "device", "gradient");
            List<Op> ops = OpTable.all();
            for (Op op : ops) {
                double parity = op.samples().stream()
                        .mapToDouble(sample -> OpCheck.parityError(sample, context.device()))
                        .max()
                        .orElseThrow();
                double gradient = op.samples().stream()
                        .mapToDouble(OpCheck::gradientError)
                        .max()
                        .orElseThrow();
                boolean passed =
                        parity < OpCheck.tolerance(device.hardware().wanted()) && gradient < OpCheck.GRADIENT_TOLERANCE;
                failed += passed ? 0 : 1;
                terminal()
                        .print(
                                "%-28s %7d %12.1e %12.1e  %s",
                                op.name(), op.samples().size(), parity, gradient, passed ? "ok" : "FAILED");
                terminal().out().flush();
            }
            terminal().print("%d passed, %d failed", ops.size() - failed, failed);
        });
    }

    @Override
    int status() {
        return failed == 0 ? 0 : 1;
    }
}
