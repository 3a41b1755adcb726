package org.neuroengine.formats.internal.bids;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.BadSpans;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.formats.internal.labels.Labels;
import org.neuroengine.formats.internal.text.Numerals;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.formats.internal.text.TextFile;

/** Finds a folder's recordings, and reads the sidecars of each. */
public final class Bids {
    public static final String DESCRIPTION = "dataset_description.json";
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private static final Pattern SIGNAL = Pattern.compile("sub-.*_ieeg\\.[^.]+(\\.(gz|zarr))?");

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
        for (Path path : FileNames.children(folder)) {
            if (isRecording(path)) {
                found.add(path);
            } else if (Files.isDirectory(path) && isLevel(path)) {
                found.addAll(recordings(path));
            }
        }
        return found;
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
        List<String> notices = new ArrayList<>(own.notices());
        Map<String, Table.Row> listed = rows(recording, "channels.tsv");
        Map<String, Table.Row> placed = rows(recording, "electrodes.tsv");
        List<String> strangers = listed.keySet().stream()
                .filter(name -> own.channels().stream()
                        .noneMatch(channel -> channel.name().equalsIgnoreCase(name)))
                .toList();
        if (!strangers.isEmpty()) {
            notices.add("its channels.tsv lists channels that it lacks: " + String.join(", ", strangers));
        }
        double stated =
                Numerals.POINT.parse(field(recording, "SamplingFrequency").asText());
        if (Math.abs(stated / own.typical().rate() - 1) > 1e-3) {
            notices.add("its sidecar says " + stated + " Hz; the file's own "
                    + own.typical().rate() + " Hz is used");
        }
        List<Channel> channels = own.channels().stream()
                .map(channel -> new Channel(
                        channel.name(),
                        channel.unit(),
                        Double.isNaN(channel.rate()) && stated > 0 ? Limits.rate(recording, stated) : channel.rate(),
                        channel.samples(),
                        site(channel.site(), listed.get(channel.name()), placed.get(channel.name()))))
                .toList();
        double mains =
                Numerals.POINT.parse(field(recording, "PowerLineFrequency").asText());
        List<Path> tables = sidecars(recording, "events.tsv");
        BadSpans marked = tables.isEmpty()
                ? new BadSpans(own.events(), List.of())
                : BadSpans.among(own.extras().timeline().place(Labels.table(tables.get(0))));
        List<Event> bad = new ArrayList<>(own.bad());
        bad.addAll(marked.bad());
        return new Contents(
                own.format(),
                channels,
                marked.events(),
                bad,
                notices,
                own.stretches(),
                own.extras().withMains(mains > 0 ? mains : 0));
    }

    private static Site site(Site own, Table.@Nullable Row channel, Table.@Nullable Row electrode) {
        Site typed = channel == null
                ? own
                : new Site(
                        Site.Kind.named(channel.text("type")),
                        channel.text("status").equalsIgnoreCase("bad") ? "marked bad" : "",
                        own.position(),
                        own.region(),
                        channel.text("group"));
        return electrode == null ? typed : placed(typed, electrode);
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

    private static Map<String, Table.Row> rows(Path recording, String suffix) {
        Map<String, Table.Row> rows = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        sidecars(recording, suffix).stream()
                .findFirst()
                .ifPresent(file -> Table.read(file, "name").rows().forEach(row -> rows.put(row.text("name"), row)));
        return rows;
    }

    /** A sidecar applies if it lies beside or above a recording and names nothing that the recording does not. Nearest and most specific first. */
    private static List<Path> sidecars(Path recording, String suffix) {
        Map<String, String> own = entities(recording);
        List<Path> found = new ArrayList<>();
        Path folder = recording.toAbsolutePath().normalize().getParent();
        for (int level = 0; level < LEVELS && folder != null; level++) {
            FileNames.children(folder).stream()
                    .filter(file -> ("_" + file.getFileName()).endsWith("_" + suffix))
                    .filter(file -> entities(file).entrySet().stream()
                            .allMatch(entity -> entity.getKey().equals("space")
                                    || entity.getValue().equals(own.get(entity.getKey()))))
                    .sorted(Comparator.comparingInt(
                                    (Path file) -> -entities(file).size())
                            .thenComparing(Comparator.naturalOrder()))
                    .forEach(found::add);
            folder = isLevel(folder) ? folder.getParent() : null;
        }
        return found;
    }
}
