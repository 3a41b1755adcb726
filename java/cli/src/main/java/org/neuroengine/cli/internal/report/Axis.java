package org.neuroengine.cli.internal.report;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.speech.internal.support.settings.Require;

/** Maps values to pixels, between round numbers. */
record Axis(double low, double high, double step, double fromPixel, double toPixel) {
    static Axis over(DoubleStream values, double fromPixel, double toPixel) {
        double[] sorted = values.filter(Double::isFinite).sorted().toArray();
        double min = sorted.length == 0 ? 0 : sorted[0];
        double max = sorted.length == 0 || sorted[sorted.length - 1] == min ? min + 1 : sorted[sorted.length - 1];
        double power = Math.pow(10, Math.floor(Math.log10((max - min) / 6)));
        double step = DoubleStream.of(1, 2, 5, 10)
                .map(factor -> factor * power)
                .filter(size -> (max - min) / size <= 6.001)
                .findFirst()
                .orElse(10 * power);
        return new Axis(
                Math.floor(min / step + 1e-9) * step, Math.ceil(max / step - 1e-9) * step, step, fromPixel, toPixel);
    }

    double pixel(double value) {
        return fromPixel + (value - low) / (high - low) * (toPixel - fromPixel);
    }

    Stream<Double> ticks() {
        return IntStream.rangeClosed(0, (int) Math.round((high - low) / step)).mapToObj(i -> low + i * step);
    }

    static String label(double tick) {
        return Require.plain(Math.rint(tick * 1e9) / 1e9);
    }
}
