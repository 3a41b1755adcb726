package org.neuroengine.cuda.internal;

import java.util.List;
import org.neuroengine.cuda.internal.library.Card;
import org.neuroengine.cuda.internal.library.Driver;
import org.neuroengine.cuda.internal.library.Toolkit;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.DeviceUnavailableException;
import org.neuroengine.engine.OutOfDeviceMemoryException;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.internal.backend.Backend;
import org.neuroengine.engine.internal.backend.BackendProvider;
import org.neuroengine.engine.internal.check.OpCheck;

/** Opens the back end, or says what is missing. */
public final class CudaProvider implements BackendProvider<Device, Precision> {
    @Override
    public Backend open(int index, Precision precision) {
        try {
            Card card = Card.of(Driver.load(), index);
            if (precision != Precision.FLOAT32 && !card.canRound()) {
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
    public void check(Device device, Precision precision) {
        OpCheck.requireAgreement(device, precision);
    }

    @Override
    public List<String> report(int index, Precision precision) {
        return InstallationReport.of(index, precision);
    }
}
