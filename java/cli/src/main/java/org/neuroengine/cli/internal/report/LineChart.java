package org.neuroengine.cli.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Lines over a shared x axis, as inline SVG. The plotting libraries need AWT and fonts, which cluster nodes lack. */
record LineChart(String title, String across, List<Line> lines) {
    private static final int WIDTH = 460;
    private static final int HEIGHT = 270;
    private static final int LEFT = 52;
    private static final int BOTTOM = HEIGHT - 40;

    /** A line named chance is dashed, and one with no name is thin and has no key. */
    record Line(String name, double[] x, double[] y) {}

    Html html() {
        Axis x = Axis.over(lines.stream().flatMapToDouble(line -> Arrays.stream(line.x())), LEFT, WIDTH - 16);
        Axis y = Axis.over(
                DoubleStream.concat(
                        DoubleStream.of(0), lines.stream().flatMapToDouble(line -> Arrays.stream(line.y()))),
                BOTTOM,
                10);
        boolean counts =
                lines.stream().flatMapToDouble(line -> Arrays.stream(line.x())).allMatch(LineChart::isWhole);
        Html ticks = Html.join(x.ticks()
                .filter(tick -> !counts || isWhole(tick))
                .map(tick -> Html.of(
                        "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>",
                        x.pixel(tick), BOTTOM + 16, Axis.label(tick))));
        Html keys = Html.join(IntStream.range(0, lines.size())
                .filter(i -> !lines.get(i).name().isEmpty())
                .mapToObj(i -> Html.of(
                        "<span class='key %s'>%s</span>", style(i), lines.get(i).name())));
        return Html.of(
                "<figure><figcaption><b>%s</b> %s</figcaption><svg viewBox='0 0 %d %d' role='img' aria-label='%1$s'>%s %s <text x='%d' y='%d' text-anchor='middle'>%s</text>%s</svg></figure>",
                title,
                keys,
                WIDTH,
                HEIGHT,
                grid(y, LEFT, WIDTH - 16),
                ticks,
                (LEFT + WIDTH) / 2,
                HEIGHT - 6,
                across,
                Html.join(IntStream.range(0, lines.size()).mapToObj(i -> path(lines.get(i), style(i), x, y))));
    }

    /** Level lines with their labels. */
    static Html grid(Axis y, int left, int right) {
        return Html.join(y.ticks()
                .map(tick -> Html.of(
                        "<line class='grid' x1='%1$d' x2='%2$d' y1='%3$.1f' y2='%3$.1f'/><text x='%4$d' y='%3$.1f' dy='4' text-anchor='end'>%5$s</text>",
                        left, right, y.pixel(tick), left - 6, Axis.label(tick))));
    }

    private static boolean isWhole(double value) {
        return Math.abs(value - Math.rint(value)) < 1e-9;
    }

    private String style(int index) {
        String name = lines.get(index).name();
        return name.equals("chance") ? "chance" : name.isEmpty() ? "thin" : "s" + index % 6;
    }

    private static Html path(Line line, String style, Axis x, Axis y) {
        // The first point comes twice so that a line of one point shows as a dot.
        String points = IntStream.concat(IntStream.of(0), IntStream.range(0, line.x().length))
                .filter(i -> i < line.x().length && Double.isFinite(line.y()[i]))
                .mapToObj(i -> String.format(Locale.ROOT, "%.1f,%.1f", x.pixel(line.x()[i]), y.pixel(line.y()[i])))
                .collect(Collectors.joining(" "));
        return Html.of("<polyline class='%s' points='%s'/>", style, points);
    }
}
