package org.neuroengine.formats.internal.bids;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.formats.internal.text.TextFile;

/** Finds a folder's recordings, and reads the sidecars of each. */
public final class Bids {
    public static final String DESCRIPTION = "dataset_description.json";
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private static final Pattern SIGNAL = Pattern.compile("sub-.*_ieeg\\.[^.]+(\\.(gz|zarr))?");

    private static final Pattern READ = Pattern.compile("[eb]df|vhdr|set|nwb|mat|np[yz]|ns\\d|[ct]sv|h5|hdf5");

    /** The files that go with a signal under its name. */
    private static final Pattern COMPANION =
            Pattern.compile("(?i).*\\.(json|eeg|dat|vmrk|fdt|textgrid|log|bak|png|pdf|html)");

    /** From a recording's folder up to the root. */
    private static final int LEVELS = 4;

    private Bids() {}

    /** Whether a file, or a folder that is one recording, is named as a signal. Its format may be one that is not read. */
    public static boolean isRecording(Path file) {
        String name = String.valueOf(file.getFileName());
        return SIGNAL.matcher(name).matches() && !COMPANION.matcher(name).matches();
    }

    /** Under the root, a subject or a session; derivatives and source data are left out. */
    public static List<Path> recordings(Path folder) {
        List<Path> found = new ArrayList<>();
        Map<String, List<Path>> byName = new TreeMap<>();
        for (Path path : FileNames.children(folder)) {
            if (isRecording(path)) {
                byName.computeIfAbsent(signalName(path), name -> new ArrayList<>())
                        .add(path);
            } else if (Files.isDirectory(path) && isLevel(path)) {
                found.addAll(recordings(path));
            }
        }
        for (List<Path> copies : byName.values()) {
            found.add(oneOf(copies));
        }
        return found;
    }

    /** A recording in two formats would be trained on as one block and tested on as another. */
    private static Path oneOf(List<Path> copies) {
        List<Path> read = copies.stream()
                .filter(file -> READ.matcher(FileNames.extension(file)).matches())
                .sorted()
                .toList();
        if (read.size() > 1) {
            throw new BadInputException(
                    "%s: the same recording is also there as %s. Move one away, or give the files that you want one by one.",
                    read.get(0), read.get(1).getFileName());
        }
        return read.isEmpty() ? Collections.min(copies) : read.get(0);
    }

    /** What a folder's subjects have that {@link #recordings} does not list, each as a notice. */
    public static List<String> passedOver(Path folder) {
        Set<String> missing = new TreeSet<>();
        Set<String> otherKinds = new TreeSet<>();
        survey(folder, missing, otherKinds);
        List<String> notices = new ArrayList<>();
        if (!missing.isEmpty()) {
            notices.add("left out %d recordings that have a sidecar and no signal file, such as %s"
                    .formatted(missing.size(), missing.iterator().next()));
        }
        if (!otherKinds.isEmpty()) {
            notices.add("read its ieeg folders, and not those named " + String.join(", ", otherKinds)
                    + "; give such a folder or its files as the data to read them");
        }
        return notices;
    }

    private static void survey(Path folder, Set<String> missing, Set<String> otherKinds) {
        List<Path> children = FileNames.children(folder);
        Set<String> signals = children.stream()
                .filter(Bids::isRecording)
                .map(Bids::signalName)
                .collect(Collectors.toSet());
        for (Path path : children) {
            String name = String.valueOf(path.getFileName());
            if (Files.isDirectory(path) && isLevel(path)) {
                survey(path, missing, otherKinds);
            } else if (Files.isDirectory(path) && name.matches("eeg|meg|emg|ecephys")) {
                otherKinds.add(name);
            } else if (folder.endsWith("ieeg")
                    && SIGNAL.matcher(name).matches()
                    && !signals.contains(signalName(path))) {
                boolean shared = signals.stream().anyMatch(signal -> applies(path, entities(Path.of(signal + ".edf"))));
                if (!shared || !name.endsWith(".json")) {
                    missing.add(signalName(path));
                }
            }
        }
    }

    private static String signalName(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.substring(0, name.lastIndexOf("_ieeg.")) + "_ieeg";
    }

    private static boolean isLevel(Path folder) {
        return String.valueOf(folder.getFileName()).matches("sub-.*|ses-.*|ieeg");
    }

    /** The keys and values in a file's name, such as sub and ses. */
    public static Map<String, String> entities(Path file) {
        return Stream.of(FileNames.stem(file).split("_", -1))
                .map(part -> part.split("-", 2))
                .filter(pair -> pair.length == 2)
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1], (first, second) -> first));
    }

    /** A top-level field of the recording's JSON sidecars, of which the nearest wins. */
    public static JsonNode field(Path recording, String key) {
        for (Path file : sidecars(recording, "ieeg.json")) {
            try {
                JsonNode value = JSON.readTree(TextFile.read(file)).path(key);
                if (!value.isMissingNode()) {
                    return value;
                }
            } catch (JsonProcessingException e) {
                throw new BadInputException(
                        "%s, line %d: this is not JSON: %s.",
                        file, e.getLocation() == null ? 1 : e.getLocation().getLineNr(), e.getOriginalMessage());
            }
        }
        return JSON.missingNode();
    }

    public static Contents describe(Path recording, Contents own) {
        return new Sidecars(recording, own).describe();
    }

    /** With the position and the anatomical label from a row of an electrodes table. */
    public static Site placed(Site site, Table.Row electrode) {
        List<Double> position = Stream.of("x", "y", "z")
                .map(electrode::number)
                .takeWhile(OptionalDouble::isPresent)
                .map(OptionalDouble::getAsDouble)
                .toList();
        String region = Stream.of("region", "anat", "anatomy", "location", "area", "destrieux_label_text")
                .map(electrode::text)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse(site.region());
        return new Site(
                site.kind(), site.fault(), position.size() < 2 ? site.position() : position, region, site.group());
    }

    /** A sidecar applies if it lies beside or above a recording and names nothing that the recording does not. Nearest and most specific first. */
    static List<Path> sidecars(Path recording, String suffix) {
        Map<String, String> own = entities(recording);
        List<Path> found = new ArrayList<>();
        Path folder = recording.toAbsolutePath().normalize().getParent();
        for (int level = 0; level < LEVELS && folder != null; level++) {
            List<Path> here = new ArrayList<>();
            for (Path file : FileNames.children(folder)) {
                if (("_" + file.getFileName()).endsWith("_" + suffix) && applies(file, own)) {
                    here.add(file);
                }
            }
            here.sort(Comparator.naturalOrder());
            here.sort(Comparator.comparingInt(file -> -entities(file).size()));
            found.addAll(here);
            folder = isLevel(folder) ? folder.getParent() : null;
        }
        return found;
    }

    private static boolean applies(Path sidecar, Map<String, String> recording) {
        Map<String, String> named = new HashMap<>(entities(sidecar));
        named.remove("space");
        return recording.entrySet().containsAll(named.entrySet());
    }
}
