package org.neuroengine.speech.internal.data.description;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.formats.internal.tree.Epochs;

/**
 * A description at its data.
 *
 * @param name a built-in description's, or the path of the user's
 * @param root the folder that its paths start from
 * @param within the folder or file that was asked for, if that is only a piece of it; else the root
 */
public record Located(String name, Description description, Path root, Path within) {
    private static final int SAMPLED_FILES = 3;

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
        List<Entry> entries = entries();
        if (entries.isEmpty() || !description.recognise().stream().allMatch(this::isThere)) {
            return false;
        }
        boolean ofTrials =
                description.series().contains("*") || description.layout().contains("trial");
        return !ofTrials || entries.stream().limit(SAMPLED_FILES).anyMatch(entry -> holdsTrials(entry.file()));
    }

    /** Anybody might call a file train_data.npy, so the name is not enough. */
    private boolean holdsTrials(Path file) {
        ReadOptions options = new ReadOptions(description.series(), description.layout());
        try (Recording recording = Recordings.open(file, options)) {
            return recording instanceof Epochs;
        } catch (BadInputException e) {
            return isRefusedAnyway(file, e); // which reading it will say
        }
    }

    /** Whether the fault is the file's own, as when it is damaged or was not fetched. */
    private static boolean isRefusedAnyway(Path file, BadInputException refusal) {
        try {
            Recordings.open(file).close();
            return false;
        } catch (BadInputException e) {
            return Objects.equals(e.getMessage(), refusal.getMessage());
        }
    }

    /** Looks in the piece first, since listing all may take long. */
    private boolean isThere(String sign) {
        PathPattern pattern = new PathPattern(sign);
        return !pattern.find(root, within, Map.of()).isEmpty()
                || !pattern.find(root, Map.of()).isEmpty();
    }
}
