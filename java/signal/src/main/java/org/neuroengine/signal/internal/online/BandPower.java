package org.neuroengine.signal.internal.online;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neuroengine.signal.internal.Online;

/** The logarithm of each channel's mean power in a band, frame by frame, with the mains' harmonics notched out. */
public final class BandPower implements Online {
    private static final double NOTCH_WIDTH_HZ = 4;
    private final double sourceRate;
    private final double rate;
    private final List<Biquad> filters = new ArrayList<>();
    private final double[] origin;
    private final double[] frame;
    private final double[] sums;
    private long samples;
    private long frames;
    private int summed;

    /** The band's edges, the mains and the frames' rate, all in Hz. */
    public record Design(double low, double high, double mains, double rate) {}

    public BandPower(int channels, double sourceRate, Design design) {
        this.sourceRate = sourceRate;
        rate = design.rate();
        filters.addAll(Biquad.highPass(design.low() / sourceRate, channels));
        filters.addAll(Biquad.lowPass(design.high() / sourceRate, channels));
        for (double hum = design.mains();
                hum < Math.min(1.5 * design.high(), 0.49 * sourceRate);
                hum += design.mains()) {
            filters.add(Biquad.notch(hum / sourceRate, NOTCH_WIDTH_HZ / sourceRate, channels));
        }
        origin = new double[channels];
        frame = new double[channels];
        sums = new double[channels];
    }

    @Override
    public float[] push(float[] x) {
        int width = frame.length;
        float[] y = new float[(int) (Replayed.frames(samples + x.length / width, sourceRate, rate) - frames) * width];
        for (int at = 0, out = 0; at < x.length; at += width) {
            for (int c = 0; c < width; c++) {
                origin[c] = samples == 0 ? x[at + c] : origin[c]; // so that an offset is no step to ring after
                frame[c] = x[at + c] - origin[c];
            }
            for (Biquad filter : filters) {
                filter.apply(frame);
            }
            for (int c = 0; c < width; c++) {
                sums[c] += frame[c] * frame[c];
            }
            summed++;
            if (Replayed.frames(++samples, sourceRate, rate) > frames) {
                for (int c = 0; c < width; c++) {
                    y[out++] = (float) StrictMath.log(sums[c] / summed + 1e-40);
                }
                Arrays.fill(sums, 0);
                summed = 0;
                frames++;
            }
        }
        return y;
    }
}
