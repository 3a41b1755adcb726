package org.neuroengine.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.neuroengine.cli.internal.Neuroengine;
import org.neuroengine.cli.internal.Terminal;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.support.settings.Documents;

/** What a command printed and returned. */
record Outcome(int status, String out, String err) {
    /** Runs in this JVM. Text is split at spaces, and a path is one argument. */
    static Outcome of(Object... parts) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status =
                Neuroengine.execute(new Terminal(out, err, false), words(parts).toArray(String[]::new));
        return new Outcome(status, out.toString(), err.toString());
    }

    static Stream<String> words(Object... parts) {
        return Stream.of(parts)
                .flatMap(part -> part instanceof String text ? Stream.of(text.split(" ")) : Stream.of(part.toString()));
    }

    static Outcome ok(Object... parts) {
        Outcome outcome = of(parts);
        assertThat(outcome.status).as(outcome.err).isZero();
        return outcome;
    }

    static JsonNode json(String text) {
        return Documents.parse(Path.of("output"), text, JsonNode.class);
    }

    static JsonNode metrics(Path run) {
        return json(TextFile.read(run.resolve("metrics.json")));
    }
}
