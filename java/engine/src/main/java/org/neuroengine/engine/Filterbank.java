package org.neuroengine.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.neuroengine.engine.internal.backend.BandTaps;
import org.neuroengine.engine.internal.backend.FusedKernels;

/**
 * The analytic amplitude of a signal in several Gaussian frequency bands, averaged over the bands. A sinusoid at a
 * band's centre gives its own amplitude in that band.
 *
 * <p>A Gaussian in frequency is a Gaussian in time, so each band is a short complex filter and no Fourier transform is
 * needed. A band must lie well inside (0, 0.5) cycles a sample for that to equal zeroing the negative frequencies.
 */
public final class Filterbank {
    /** Filters are cut this many deviations from their centre, where they are 4e-5 of their peak. */
    private static final double REACH = 4.5;

    private final BandTaps taps;
    private final int stride;

    /** A Gaussian window over frequency, in cycles a sample. */
    public record Band(double centre, double deviation) {}

    /** Keeps every {@code stride}-th output. */
    public Filterbank(List<Band> bands, int stride) {
        Rule.require(
                !bands.isEmpty() && stride >= 1,
                "filterbank: needs a band and a stride of at least 1, got %d and %d",
                bands.size(),
                stride);
        taps = new BandTaps(new double[bands.size()][], new double[bands.size()][]);
        for (int i = 0; i < bands.size(); i++) {
            design(bands.get(i), i);
        }
        this.stride = stride;
    }

    private void design(Band band, int index) {
        Rule.require(
                band.centre() > 0 && band.centre() < 0.5 && band.deviation() >= 1e-6,
                "filterbank: a band needs a centre in (0, 0.5) and a width, got %s",
                band);
        double samples = 1 / (2 * Math.PI * band.deviation());
        double[] window = new double[(int) Math.ceil(REACH * samples) + 1];
        Arrays.setAll(
                window, k -> 2 * Math.exp(-0.5 * k * k / (samples * samples)) / (samples * Math.sqrt(2 * Math.PI)));
        double[] even = new double[window.length];
        double[] odd = new double[window.length];
        Arrays.setAll(even, k -> window[k] * Math.cos(2 * Math.PI * band.centre() * k));
        Arrays.setAll(odd, k -> window[k] * Math.sin(2 * Math.PI * band.centre() * k));
        // Cutting the filter lets a little of a constant through, and amplifiers' offsets dwarf high gamma.
        double leak = (2 * Arrays.stream(even).sum() - even[0])
                / (2 * Arrays.stream(window).sum() - window[0]);
        Arrays.setAll(even, k -> even[k] - leak * window[k]);
        taps.even()[index] = even;
        taps.odd()[index] = odd;
    }

    /** The samples of context that an output needs on each side. */
    public int radius() {
        return taps.radius();
    }

    /** Of x [time, channels], the amplitudes at rows radius, radius + stride, and so on while the context lasts. */
    public Tensor apply(Tensor x) {
        int span = 2 * radius() + 1;
        Rule.require(
                x.shape().rank() == 2 && x.size(0) >= span,
                "filterbank: needs [time, channels] with at least %d samples, got %s",
                span,
                x.shape());
        int outputs = (x.size(0) - span) / stride + 1;
        Optional<FusedKernels> kernels = x.backend().fused();
        if (kernels.isEmpty() || x.device().tracks(x)) { // the fused kernel has no backward pass
            return definition(x, outputs);
        }
        Tensor y = x.device().empty(Shape.of(outputs, x.size(1)));
        kernels.get().filterbank(taps, stride, x.storage(), x.size(1), y.storage(), outputs);
        return y;
    }

    private Tensor definition(Tensor x, int outputs) {
        int span = 2 * radius() + 1;
        int[] rows = IntStream.range(0, outputs * span)
                .map(i -> i / span * stride + i % span)
                .toArray();
        Tensor windows = x.gather(rows).reshape(outputs, span, x.size(1)).transpose(1, 2);
        Tensor real = windows.matmul(whole(x.device(), taps.even(), 1));
        Tensor imaginary = windows.matmul(whole(x.device(), taps.odd(), -1));
        return real.square().add(imaginary.square()).sqrt().mean(-1);
    }

    /** Mirrors the halves into filters [span, bands]. */
    private Tensor whole(Device device, double[][] halves, int leftSign) {
        int radius = radius();
        double[] filters = new double[(2 * radius + 1) * halves.length];
        for (int band = 0; band < halves.length; band++) {
            for (int k = 0; k < halves[band].length; k++) {
                filters[(radius - k) * halves.length + band] = leftSign * halves[band][k];
                filters[(radius + k) * halves.length + band] = halves[band][k];
            }
        }
        return device.tensor(filters, 2 * radius + 1, halves.length);
    }
}
