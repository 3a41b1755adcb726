package org.neuroengine.cli.internal.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Quartiles, whiskers to the last value within 1.5 of their range, and every value as a dot. {@code chance} is NaN where there is none. */
record BoxPlot(String title, List<Box> boxes) {
    private static final int LEFT = 52;
    private static final int BOTTOM = 250;
    private static final int STEP = 130;

    /** {@code mark} stands above it. */
    record Box(String name, double[] values, double chance, String mark) {}

    static double quantile(double[] values, double share) {
        double[] sorted = DoubleStream.of(values).sorted().toArray();
        double position = share * (sorted.length - 1);
        return sorted[(int) position] + position % 1 * (sorted[(int) Math.ceil(position)] - sorted[(int) position]);
    }

    Html html() {
        int width = Math.max(900, LEFT + STEP * boxes.size());
        Axis y = Axis.over(
                boxes.stream()
                        .flatMapToDouble(box ->
                                DoubleStream.concat(DoubleStream.of(0, box.chance()), DoubleStream.of(box.values()))),
                BOTTOM,
                26);
        return Html.of(
                "<figure class='wide'><figcaption><b>%s</b> %s</figcaption><svg viewBox='0 0 %d %d' role='img' aria-label='%1$s'>%s %s</svg></figure>",
                title,
                Html.of(
                        boxes.stream().allMatch(box -> Double.isNaN(box.chance()))
                                ? ""
                                : "<span class='key chance'>chance</span>"),
                width,
                BOTTOM + 26,
                LineChart.grid(y, LEFT, width),
                Html.join(IntStream.range(0, boxes.size())
                        .mapToObj(i -> box(boxes.get(i), LEFT + (i + 0.5) * (width - LEFT) / boxes.size(), y))));
    }

    private static Html box(Box box, double x, Axis y) {
        double low = quantile(box.values(), 0.25);
        double high = quantile(box.values(), 0.75);
        DoubleSummaryStatistics inner = DoubleStream.of(box.values())
                .filter(value -> value >= low - 1.5 * (high - low) && value <= high + 1.5 * (high - low))
                .summaryStatistics();
        return Html.of(
                "<g class='s0'><path class='box' d='M%1$.1f %2$.1fV%3$.1fM%1$.1f %4$.1fV%5$.1fM%6$.1f %3$.1fh56V%4$.1fh-56zM%6$.1f %7$.1fh56'/>%8$s</g>%9$s"
                        + "<text x='%1$.1f' y='%10$d' text-anchor='middle'>%11$s</text><text x='%1$.1f' y='16' text-anchor='middle'>%12$s</text>",
                x,
                y.pixel(inner.getMin()),
                y.pixel(low),
                y.pixel(high),
                y.pixel(inner.getMax()),
                x - 28,
                y.pixel(quantile(box.values(), 0.5)),
                Html.join(IntStream.range(0, box.values().length)
                        .mapToObj(i -> Html.of(
                                "<circle cx='%.1f' cy='%.1f' r='2.2'/>",
                                x + (i * 0.618 % 1 - 0.5) * 36, y.pixel(box.values()[i])))),
                Double.isNaN(box.chance())
                        ? ""
                        : Html.of(
                                "<polyline class='chance' points='%1$.1f,%2$.1f %3$.1f,%2$.1f'/>",
                                x - 44, y.pixel(box.chance()), x + 44),
                BOTTOM + 18,
                box.name(),
                box.mark());
    }
}
