package org.neuroengine.signal.internal;

import java.util.List;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Filterbank;
import org.neuroengine.engine.Scope;

/** Every {@code stride}-th sample of the analytic amplitude, averaged over Gaussian bands, computed on a device. */
public final class BandAmplitude extends Derived {
    private final Device device;
    private final Filterbank filterbank;
    private final int stride;

    /** The bands are in Hz. */
    public BandAmplitude(Signal source, List<Filterbank.Band> bands, int stride, Device device) {
        super(source);
        this.device = device;
        this.stride = stride;
        double rate = source.rate();
        filterbank = new Filterbank(
                bands.stream()
                        .map(hz -> new Filterbank.Band(hz.centre() / rate, hz.deviation() / rate))
                        .toList(),
                stride);
    }

    @Override
    public double rate() {
        return source.rate() / stride;
    }

    @Override
    public long length() {
        return (source.length() + stride - 1) / stride;
    }

    @Override
    public float[] read(long from, int count) {
        int span = (count - 1) * stride + 2 * filterbank.radius() + 1;
        float[] x = source.readMirrored(from * stride - filterbank.radius(), span);
        try (Scope scope = device.scope()) {
            return filterbank.apply(device.tensor(x, span, channels())).toFloats();
        }
    }
}
