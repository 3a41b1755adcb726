package org.neuroengine.speech.internal.data.description;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.neuroengine.formats.BadInputException;

/**
 * A description at its data.
 *
 * @param name a built-in description's, or the path of the user's
 * @param root the folder that its paths start from
 * @param within the folder or file that was asked for, if that is only a piece of it; else the root
 */
public record Located(String name, Description description, Path root, Path within) {
    /** A file, by the rule that names it. */
    public record Entry(Path file, Map<String, String> columns, Description.Files rule) {}

    /** Rule by rule, and within one in natural order. */
    public List<Entry> entries() {
        List<Entry> entries = new ArrayList<>();
        Map<Path, Description.Files> seen = new HashMap<>();
        for (Description.Files rule : description.files()) {
            for (PathPattern.Match match : new PathPattern(rule.path()).find(root, within, Map.of())) {
                Description.Files earlier = seen.put(match.file(), rule);
                if (earlier != null) {
                    throw new BadInputException(
                            "%s: both %s and %s name %s. A file belongs under one path.",
                            name, earlier.path(), rule.path(), match.file());
                }
                entries.add(new Entry(match.file(), match.columns(), rule));
            }
        }
        return entries;
    }

    /** Whether the files are there, and all else that marks this data set. */
    boolean fits() {
        if (entries().isEmpty()) {
            return false;
        }
        return description.recognise().stream().allMatch(this::isThere);
    }

    /** Looks in the piece first, since listing all may take long. */
    private boolean isThere(String sign) {
        PathPattern pattern = new PathPattern(sign);
        return !pattern.find(root, within, Map.of()).isEmpty()
                || !pattern.find(root, Map.of()).isEmpty();
    }
}
