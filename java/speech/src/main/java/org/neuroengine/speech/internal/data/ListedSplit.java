package org.neuroengine.speech.internal.data;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.description.Description;
import org.neuroengine.speech.internal.data.description.Part;
import org.neuroengine.speech.internal.data.description.PathPattern;
import org.neuroengine.speech.internal.support.work.Context;

/** A published split that is a list of trials. Whatever the file lists in any way is never trained on. */
record ListedSplit(Description.TestList rule, Set<String> test, Set<String> listed) {
    /** The list may lie in the data set's folder or beside it. Null if it is not there. */
    static @Nullable ListedSplit read(Description.TestList rule, Path root, Context context) {
        for (String place : new String[] {rule.file(), "../" + rule.file()}) {
            for (PathPattern.Match match : new PathPattern(place).find(root, Map.of())) {
                if (Files.exists(match.file())) {
                    return read(rule, match.file());
                }
            }
        }
        context.notice("The published split is not used, since there is no %s in %s.", rule.file(), root);
        return null;
    }

    private static ListedSplit read(Description.TestList rule, Path file) {
        JsonNode lists = Sidecars.json(file);
        if (!lists.path("test").isArray()) {
            throw new BadInputException("%s: it has no list named test.", file);
        }
        ListedSplit split = new ListedSplit(rule, new HashSet<>(), new HashSet<>());
        lists.path("test").forEach(entry -> split.test.add(Sidecars.cell(entry)));
        for (JsonNode list : lists) {
            list.forEach(entry -> split.listed.add(Sidecars.cell(entry)));
        }
        return split;
    }

    /** None for a trial that is to be left out. */
    Optional<Part> partOf(UnaryOperator<String> row) {
        String key = String.join(" ", rule.columns().stream().map(row).toList());
        if (test.contains(key) && rule.only().holdsFor(row)) {
            return Optional.of(Part.TEST);
        }
        return listed.contains(key) ? Optional.empty() : Optional.of(Part.TRAIN);
    }
}
