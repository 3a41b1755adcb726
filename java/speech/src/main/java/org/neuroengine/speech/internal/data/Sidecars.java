package org.neuroengine.speech.internal.data;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.support.settings.Documents;

/** Columns for a recording's trials from a file beside it. */
final class Sidecars {
    private Sidecars() {}

    /** A JSON object holds for every trial. A JSON list, or a table with the column {@code key}, has an entry for each. */
    static List<Map<String, String>> rows(Path file, String key, int trials, String recording) {
        List<Map<String, String>> rows = new ArrayList<>();
        if (FileNames.extension(file).equals("json")) {
            JsonNode json = json(file);
            if (json.isObject()) {
                return Collections.nCopies(trials, fields(json));
            }
            json.forEach(entry -> rows.add(entry.isObject() ? fields(entry) : Map.of(key, cell(entry))));
        } else {
            Table.read(file, key).rows().forEach(row -> rows.add(row.cells()));
        }
        if (rows.size() != trials) {
            throw new BadInputException(
                    "%s: it has %d rows, and %s has %d trials. Give a row for each, with n/a for no text.",
                    file, rows.size(), recording, trials);
        }
        return rows;
    }

    static JsonNode json(Path file) {
        try {
            JsonNode json = Documents.MAPPER
                    .reader()
                    .withFeatures(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                    .readTree(TextFile.read(file));
            if (json == null || !json.isContainerNode()) {
                throw new BadInputException("%s: it holds no JSON object or list.", file);
            }
            return json;
        } catch (JsonProcessingException e) {
            throw new BadInputException(
                    "%s, line %d: this is not JSON: %s.",
                    file, e.getLocation() == null ? 1 : e.getLocation().getLineNr(), e.getOriginalMessage());
        }
    }

    private static Map<String, String> fields(JsonNode object) {
        Map<String, String> fields = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> field : object.properties()) {
            fields.put(Event.columnName(field.getKey()), cell(field.getValue()));
        }
        return fields;
    }

    /** A list's values have spaces between them. */
    static String cell(JsonNode value) {
        if (!value.isArray()) {
            return value.isNull() ? "" : value.asText().strip();
        }
        StringJoiner cells = new StringJoiner(" ");
        value.forEach(each -> cells.add(each.asText()));
        return cells.toString();
    }
}
