package org.neuroengine.speech.internal.support.work;

import java.util.List;
import java.util.function.Function;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.DeviceUnavailableException;
import org.neuroengine.engine.Precision;
import org.neuroengine.formats.BadInputException;

/** A choice of device, as the flags give it. */
public record Hardware(String device, String precision, int threads) {
    public Hardware {
        if (threads < 1 || threads > 1024) {
            throw new BadInputException("--threads must be from 1 to 1024, got %d.", threads);
        }
        if (!device.matches("auto|cpu|cuda(:\\d{1,3})?")) {
            throw new BadInputException("--device must be auto, cpu, cuda or cuda:N, got %s.", device);
        }
        if (!List.of("fp32", "tf32", "bf16").contains(precision)) {
            throw new BadInputException("--precision must be fp32, tf32 or bf16, got %s.", precision);
        }
    }

    public Precision wanted() {
        return switch (precision) {
            case "bf16" -> Precision.BFLOAT16;
            case "tf32" -> Precision.TENSOR_FLOAT32;
            default -> Precision.FLOAT32;
        };
    }

    /** Whether the CPU will not do. */
    public boolean needsGpu() {
        return device.startsWith("cuda");
    }

    /** The GPU to try. */
    public int gpu() {
        return Integer.parseInt("0" + device.replaceAll("\\D", ""));
    }

    /** A device and the precision that it has, which may not be the one that was wanted. */
    public record Opened(Device device, Precision precision) {}

    public Device open(Audience audience) {
        return settle(audience).device();
    }

    /** Says so whenever it settles for less than it was asked. */
    public Opened settle(Audience audience) {
        if (!device.equals("cpu")) {
            try {
                return withBestPrecision(chosen -> Device.cuda(gpu(), chosen), audience);
            } catch (DeviceUnavailableException e) {
                if (needsGpu()) {
                    throw new BadInputException("--device cuda: %s.", String.valueOf(e.getMessage()));
                }
                audience.notice("Using the CPU: " + e.getMessage() + ".");
            }
        }
        try {
            return withBestPrecision(chosen -> Device.cpu(threads, chosen), audience);
        } catch (DeviceUnavailableException e) { // the environment names kernels that cannot run
            throw new BadInputException("%s.", String.valueOf(e.getMessage()));
        }
    }

    private Opened withBestPrecision(Function<Precision, Device> opener, Audience audience) {
        try {
            return new Opened(opener.apply(wanted()), wanted());
        } catch (DeviceUnavailableException e) {
            if (wanted() == Precision.FLOAT32) {
                throw e;
            }
            Device plain = opener.apply(Precision.FLOAT32);
            audience.notice("Using float32, because " + precision + " cannot run: " + e.getMessage() + ".");
            return new Opened(plain, Precision.FLOAT32);
        }
    }
}
