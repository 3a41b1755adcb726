package org.neuroengine.cuda.internal;

import java.util.ArrayList;
import java.util.List;
import org.neuroengine.cuda.internal.library.Card;
import org.neuroengine.cuda.internal.library.Cudnn;
import org.neuroengine.cuda.internal.library.Driver;
import org.neuroengine.cuda.internal.library.Toolkit;
import org.neuroengine.engine.DeviceUnavailableException;
import org.neuroengine.engine.OutOfDeviceMemoryException;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.internal.backend.Backend;
import org.neuroengine.engine.internal.backend.BackendProvider;

/** Opens the back end, or says what is missing. */
public final class CudaProvider implements BackendProvider {
    private static final int FIRST_CAPABILITY_THAT_ROUNDS = 80;

    @Override
    public Backend open(int index, Precision precision) {
        try {
            Card card = Card.of(Driver.load(), index);
            if (precision != Precision.FLOAT32 && card.capability() < FIRST_CAPABILITY_THAT_ROUNDS) {
                throw new DeviceUnavailableException("it needs a GPU of compute capability 8.0 or later");
            }
            Toolkit toolkit = Toolkit.load(card);
            CudnnChoice choice = CudnnChoice.make(card, toolkit, precision);
            Gpu gpu = new Gpu(card);
            try {
                return gpu.call(() -> new CudaBackend(gpu, toolkit, choice, precision));
            } catch (RuntimeException e) {
                gpu.close();
                throw e;
            }
        } catch (DeviceUnavailableException e) {
            throw e;
        } catch (IllegalStateException | OutOfDeviceMemoryException e) {
            throw new DeviceUnavailableException(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public List<String> report(int index, Precision precision) {
        List<String> lines = new ArrayList<>();
        String part = "Driver";
        try {
            Driver driver = Driver.load();
            lines.add(line(part, "API %s.%s, %s", driver.major(), driver.version() % 1000 / 10, driver.place()));
            part = "Card";
            Card card = Card.of(driver, index);
            lines.add(line(
                    part,
                    "%s, compute capability %s.%s, %s MB",
                    card.name(),
                    card.capability() / 10,
                    card.capability() % 10,
                    card.bytes() >> 20));
            part = "Toolkit";
            Toolkit toolkit = Toolkit.load(card);
            lines.add(line(part, "CUDA %s, through %s", toolkit.major(), toolkit.major() == 12 ? "JCuda" : "JNA"));
            lines.add(line(
                    "Compiler",
                    "NVRTC %s for %s, %s",
                    toolkit.compiler().version(),
                    toolkit.compiler().targetFor(card.capability()),
                    toolkit.compilerFile().file()));
            lines.add(line(
                    "Products",
                    "cuBLAS %s, %s",
                    toolkit.blasVersion(),
                    toolkit.blasFile().file()));
            part = "Layers";
            lines.addAll(layers(CudnnChoice.make(card, toolkit, precision), toolkit, precision));
        } catch (DeviceUnavailableException | IllegalStateException e) {
            lines.add(line(part, "%s", String.valueOf(e.getMessage())));
            if (part.equals("Driver")) {
                lines.add(line("", "%s", Driver.INSTALL));
            }
        }
        return lines;
    }

    private static List<String> layers(CudnnChoice choice, Toolkit toolkit, Precision precision) {
        Cudnn cudnn = choice.cudnn();
        List<String> lines = new ArrayList<>();
        if (cudnn == null) {
            lines.add(line("Layers", "our own kernels, without cuDNN"));
        } else {
            lines.add(line(
                    "Layers", "cuDNN %s, %s", cudnn.version(), cudnn.library().file()));
        }
        choice.passedOver().forEach(reason -> lines.add(line("", "%s", reason)));
        if (cudnn == null && !CudnnChoice.isTurnedOff() && precision != Precision.BFLOAT16) {
            lines.add(line(
                    "", "cuDNN is optional; `pip install --upgrade nvidia-cudnn-cu%s` installs it", toolkit.major()));
        }
        if (cudnn != null && System.getenv("CUBLAS_WORKSPACE_CONFIG") == null) {
            lines.add(line("", "for runs that repeat bit for bit, set CUBLAS_WORKSPACE_CONFIG=:4096:2"));
        }
        return lines;
    }

    private static String line(String part, String format, Object... values) {
        return "%-9s %s".formatted(part, format.formatted(values));
    }
}
