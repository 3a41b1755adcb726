package org.neuroengine.cli.internal.report;

import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.Digest;

/** A piece of markup. Text only gets into one by being escaped. */
record Html(String markup) {
    private static final String SCRIPT =
            Documents.resource(Html.class, "listening.js").replace("\r", "");
    /** Fills the template's placeholders: markup and numbers as they are, and anything else as text. */
    static Html of(String template, Object... values) {
        Object[] safe = Stream.of(values)
                .map(value -> value instanceof Html html
                        ? html.markup
                        : value instanceof Number ? value : escape(value.toString()))
                .toArray();
        return new Html(String.format(Locale.ROOT, template, safe));
    }

    static Html join(Stream<Html> parts) {
        return new Html(parts.map(Html::markup).collect(Collectors.joining("\n")));
    }

    static Html table(List<String> columns, Stream<List<?>> rows) {
        return of(
                "<table><thead><tr>%s</tr></thead><tbody>%s</tbody></table>",
                join(columns.stream().map(column -> of("<th>%s</th>", column))),
                join(rows.map(row -> of("<tr>%s</tr>", join(row.stream().map(cell -> of("<td>%s</td>", cell)))))));
    }

    /** Side by side, as far as they fit. */
    static Html row(Stream<Html> parts) {
        return of("<div class='row'>%s</div>", join(parts));
    }

    static Html audio(byte[] wav) {
        return of(
                "<audio controls preload='none' src='data:audio/wav;base64,%s'></audio>",
                Base64.getEncoder().encodeToString(wav));
    }

    /** The listening test's, which is the only one that a page may run. */
    static Html script() {
        return of("<script>%s</script>", new Html(SCRIPT));
    }

    static Html section(String title, String explanation, Html content) {
        return of("<section><h2>%s</h2><p class='note'>%s</p>%s</section>", title, explanation, content);
    }

    static void writePage(Path file, String title, boolean simulated, List<Html> sections) {
        Html banner = of(
                simulated ? "<p class='banner'>Simulated data. These scores say nothing about real brains.</p>" : "");
        Html style = new Html(Documents.resource(Html.class, "report.css"));
        WholeFile.write(file, of("""
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; media-src data:; script-src 'sha256-%5$s'">
                <title>%1$s</title><style>%2$s</style></head>
                <body><h1>%1$s</h1>%3$s
                %4$s
                <footer>Made by neuroengine. Research software, not a medical device.</footer></body></html>
                """, title, style, banner, join(sections.stream()), Digest.base64(SCRIPT)).markup);
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }
}
