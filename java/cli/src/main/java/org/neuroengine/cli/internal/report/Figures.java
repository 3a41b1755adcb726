package org.neuroengine.cli.internal.report;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.speech.internal.support.scoring.Figure;

/** Draws what a model's test gives to be drawn. */
final class Figures {
    private static final int WIDTH = 460;
    private static final int MAX_LABELS = 32;
    private static final Map<String, String> NOTES = Map.of(
            "Attention", "Where in the trial the decoder looked for each word. Darker is more.",
            "Spectrograms", "Normalised mels, with the real audio and the vocoder's.",
            "Word identification",
                    "By logistic regression that learnt from true spectrograms and is tested on the reconstructions.",
            "Acoustic contamination",
                    "How the fine structure of each channel's spectrum correlates with the audio's. A dark row holds the voice itself.");

    private Figures() {}

    static List<Html> sections(List<Figure> figures) {
        return figures.stream()
                .collect(Collectors.groupingBy(Figure::section, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(section -> Html.section(
                        section.getKey(),
                        NOTES.getOrDefault(section.getKey(), ""),
                        Html.row(section.getValue().stream()
                                .map(figure -> figure.kind() == Figure.Kind.MAP ? map(figure) : lines(figure)))))
                .toList();
    }

    private static Html lines(Figure figure) {
        double[] x = figure.columns().stream().mapToDouble(Double::parseDouble).toArray();
        return new LineChart(
                        figure.title(),
                        figure.across(),
                        IntStream.range(0, figure.rows().size())
                                .mapToObj(i -> new LineChart.Line(
                                        figure.rows().get(i),
                                        x,
                                        IntStream.range(0, x.length)
                                                .mapToDouble(j -> figure.values()[i][j])
                                                .toArray()))
                                .toList())
                .html();
    }

    private static Html map(Figure figure) {
        float[][] values = figure.values();
        int left = figure.rows().isEmpty()
                ? 0
                : 20
                        + 6
                                * Math.min(
                                        24,
                                        figure.rows().stream()
                                                .mapToInt(String::length)
                                                .max()
                                                .orElse(0));
        int height = figure.rows().isEmpty() ? 150 : Math.max(200, Math.min(400, 14 * values.length));
        int every = (values.length - 1) / MAX_LABELS + 1;
        boolean headed = !figure.columns().isEmpty()
                && figure.columns().size() <= 16
                && figure.columns().stream().allMatch(label -> label.length() < 6);
        Stream<Html> rows = IntStream.range(0, figure.rows().size())
                .filter(i -> i % every == 0)
                .mapToObj(i -> Html.of(
                        "<text x='%d' y='%.1f' dy='4' text-anchor='end'>%s</text>",
                        left - 6,
                        (i + 0.5) * height / values.length,
                        figure.rows().get(i).replaceFirst("(?<=.{23}).{2,}", "…")));
        Stream<Html> columns = IntStream.range(0, headed ? values[0].length : 0)
                .mapToObj(j -> Html.of(
                        "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>",
                        left + (j + 0.5) * (WIDTH - left) / values[0].length,
                        height + 14,
                        figure.columns().get(j)));
        int bottom = height + (headed ? 32 : 16);
        return Html.of(
                "<figure><figcaption><b>%s</b></figcaption><svg viewBox='0 0 %d %d' role='img' aria-label='%1$s'><image x='%d' width='%d' height='%d' preserveAspectRatio='none' href='data:image/bmp;base64,%s'/>%s<text x='%d' y='%d' text-anchor='middle'>%s</text></svg>%s</figure>",
                figure.title(),
                WIDTH,
                bottom + 6,
                left,
                WIDTH - left,
                height,
                Base64.getEncoder().encodeToString(bitmap(figure)),
                Html.join(Stream.concat(rows, columns)),
                (left + WIDTH) / 2,
                bottom,
                figure.across(),
                figure.audio() == null ? "" : Html.audio(figure.audio()));
    }

    /** From near white at 0 to dark blue at 1, as 0xRRGGBB. */
    static int colour(double share) {
        double x = Double.isNaN(share) ? 0 : Math.max(0, Math.min(1, share));
        return (int) (244 - 236 * Math.pow(x, 0.8)) << 16 | (int) (248 - 208 * x) << 8 | (int) (252 - 150 * x * x);
    }

    /** A pixel for each value. Java's image writers need AWT, and this format needs nothing. */
    private static byte[] bitmap(Figure figure) {
        float[][] values = figure.values();
        int header = 54;
        ByteBuffer bytes = ByteBuffer.allocate(header + 4 * values.length * values[0].length)
                .order(ByteOrder.LITTLE_ENDIAN);
        bytes.put((byte) 'B').put((byte) 'M').putInt(bytes.capacity()).putInt(0).putInt(header);
        bytes.putInt(40)
                .putInt(values[0].length)
                .putInt(-values.length)
                .putShort((short) 1)
                .putShort((short) 32)
                .position(header);
        for (float[] row : values) {
            for (float value : row) {
                bytes.putInt(0xFF000000 | colour((value - figure.low()) / (figure.high() - figure.low())));
            }
        }
        return bytes.array();
    }
}
