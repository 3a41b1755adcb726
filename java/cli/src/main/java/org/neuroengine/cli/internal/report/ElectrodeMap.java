package org.neuroengine.cli.internal.report;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.speech.internal.pipeline.Electrodes;

/** A value for each electrode, drawn on the grid, else at the electrodes' positions, else in rows. One with no value is hollow. */
record ElectrodeMap(String title, Electrodes electrodes, Map<String, Double> values) {
    private static final int SIDE = 340;
    private static final int MARGIN = 22;

    Html html() {
        List<double[]> places = places();
        double[] low = IntStream.range(0, 2)
                .mapToDouble(axis ->
                        places.stream().mapToDouble(place -> place[axis]).min().orElseThrow())
                .toArray();
        double extent = Math.max(
                1e-9,
                places.stream()
                        .mapToDouble(place -> Math.max(place[0] - low[0], place[1] - low[1]))
                        .max()
                        .orElseThrow());
        DoubleSummaryStatistics range =
                values.values().stream().mapToDouble(Double::doubleValue).summaryStatistics();
        double radius = Math.min(
                MARGIN - 4,
                0.42
                        * SIDE
                        / Math.sqrt(places.size())
                        * (electrodes.grid() == null ? 0.7 : Math.sqrt(places.size()) / (extent + 1)));
        double height =
                places.stream().mapToDouble(place -> place[1] - low[1]).max().orElseThrow() / extent * SIDE;
        return Html.of(
                "<figure><figcaption><b>%s</b> from %.3g (light) to %.3g (dark)</figcaption><svg viewBox='0 0 460 %.0f' role='img' aria-label='%1$s'>%s</svg></figure>",
                title,
                range.getMin(),
                range.getMax(),
                height + 2 * MARGIN,
                Html.join(IntStream.range(0, places.size()).mapToObj(i -> {
                    Double value = values.get(electrodes.names().get(i));
                    return Html.of(
                            "<circle class='electrode%s' cx='%.1f' cy='%.1f' r='%.1f' style='fill:%s'><title>%s</title></circle>",
                            value == null ? " out" : "",
                            MARGIN + (places.get(i)[0] - low[0]) / extent * SIDE,
                            MARGIN + (places.get(i)[1] - low[1]) / extent * SIDE,
                            radius,
                            value == null
                                    ? "none"
                                    : String.format(
                                            Locale.ROOT,
                                            "#%06x",
                                            Figures.colour(
                                                    (value - range.getMin()) / (range.getMax() - range.getMin()))),
                            electrodes.names().get(i));
                })));
    }

    /** Positions are seen along the axis in which they spread least. */
    private List<double[]> places() {
        List<List<Double>> positions =
                electrodes.sites().stream().map(Site::position).toList();
        if (electrodes.grid() == null
                && positions.stream().noneMatch(List::isEmpty)
                && positions.stream().distinct().count() == positions.size()) {
            int[] axes = IntStream.range(
                            0, positions.stream().mapToInt(List::size).min().orElseThrow())
                    .boxed()
                    .sorted(Comparator.comparingDouble(axis -> {
                        DoubleSummaryStatistics along = positions.stream()
                                .mapToDouble(position -> position.get(axis))
                                .summaryStatistics();
                        return along.getMin() - along.getMax();
                    }))
                    .limit(2)
                    .sorted()
                    .mapToInt(Integer::intValue)
                    .toArray();
            return positions.stream()
                    .map(position -> new double[] {position.get(axes[0]), -position.get(axes[1])})
                    .toList();
        }
        int columns = electrodes.grid() == null
                ? (int) Math.ceil(Math.sqrt(positions.size()))
                : electrodes.grid().columns();
        return IntStream.range(0, positions.size())
                .mapToObj(i -> new double[] {i % columns, Math.floorDiv(i, columns)})
                .toList();
    }
}
