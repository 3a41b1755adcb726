package org.neuroengine.speech.internal.support.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Safetensors;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.support.settings.Documents;

/** A kind of safetensors file of ours, whose metadata names the kind and its version and holds a checksum. */
public record Archive(String kind, int version) {
    private static final String CHECKSUM = "checksum";

    public void write(Path file, Safetensors contents) {
        Map<String, String> metadata = new TreeMap<>(contents.metadata());
        metadata.put("neuroengine", kind);
        metadata.put("format_version", String.valueOf(version));
        metadata.put(CHECKSUM, checksum(contents.tensors(), metadata));
        WholeFile.write(file, new Safetensors(contents.tensors(), metadata)::write);
    }

    public Safetensors read(Path file) {
        Safetensors contents;
        try {
            contents = Safetensors.read(file);
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
        Map<String, String> metadata = contents.metadata();
        String stated = metadata.getOrDefault("format_version", "");
        if (!kind.equals(metadata.get("neuroengine")) || !stated.matches("[1-9]\\d{0,8}")) {
            throw new BadInputException("%s: this is not a neuroengine %s.", file, kind);
        }
        requireKnown(file, Integer.parseInt(stated), version);
        firstNonFinite(contents.tensors()).ifPresent(name -> {
            throw new BadInputException("%s: the weights %s are not finite.", file, name);
        });
        if (!checksum(contents.tensors(), metadata).equals(metadata.get(CHECKSUM))) {
            throw new BadInputException("%s: its checksum is wrong, so it is damaged. Copy it again.", file);
        }
        return contents;
    }

    /** Of contents that {@link #read} gave. */
    public static int versionOf(Safetensors contents) {
        return Integer.parseInt(requireNonNull(contents.metadata().get("format_version")));
    }

    public static void requireKnown(Path file, int stated, int newest) {
        if (stated > newest) {
            throw new BadInputException(
                    "%s: its format version is %d, and this release reads up to %d. Upgrade neuroengine.",
                    file, stated, newest);
        }
    }

    /** A metadata value that holds JSON. */
    public static <T> T field(Path file, Safetensors contents, String key, Class<T> type) {
        return Documents.parse(file, contents.metadata().getOrDefault(key, ""), type);
    }

    public static Optional<String> firstNonFinite(Map<String, HostTensor> tensors) {
        return tensors.entrySet().stream()
                .filter(entry -> !isFinite(entry.getValue().values()))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    private static boolean isFinite(float[] values) {
        for (float value : values) {
            if (!Float.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    /** The tensors whose names start with a prefix, without it. */
    public static Map<String, HostTensor> under(String prefix, Map<String, HostTensor> tensors) {
        Map<String, HostTensor> part = new LinkedHashMap<>();
        tensors.forEach((name, tensor) -> {
            if (name.startsWith(prefix)) {
                part.put(name.substring(prefix.length()), tensor);
            }
        });
        return part;
    }

    public static Map<String, HostTensor> prefixed(String prefix, Map<String, HostTensor> tensors) {
        Map<String, HostTensor> named = new LinkedHashMap<>();
        tensors.forEach((name, tensor) -> named.put(prefix + name, tensor));
        return named;
    }

    private static String checksum(Map<String, HostTensor> tensors, Map<String, String> metadata) {
        Digest digest = new Digest();
        Map<String, String> others = new TreeMap<>(metadata);
        others.remove(CHECKSUM);
        others.forEach((key, value) -> digest.add(key).add(value));
        new TreeMap<>(tensors)
                .forEach((name, tensor) ->
                        digest.add(name).add(tensor.shape().toString()).add(FloatBuffer.wrap(tensor.values())));
        return digest.hex();
    }
}
