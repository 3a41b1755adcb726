package org.neuroengine.formats.internal.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** The kinds of value, for the formats to build their trees from. */
public final class Values {
    private Values() {}

    /** {@code nature} is empty unless the numbers are unfit to be a signal. */
    public record Array(Numbers array, String nature) implements Value {
        @Override
        public Kind kind() {
            return Kind.NUMBERS;
        }

        @Override
        public Optional<Numbers> numbers() {
            return Optional.of(array);
        }
    }

    /** Strings that are read when they are asked for. */
    public record Text(Supplier<List<String>> strings) implements Value {
        @Override
        public Kind kind() {
            return Kind.TEXT;
        }

        @Override
        public String nature() {
            return "text";
        }

        @Override
        public List<String> texts() {
            return strings.get().stream().map(Values::unpadded).toList();
        }
    }

    /** Named values, in the map's order. */
    public record Fields(Map<String, Supplier<Value>> members) implements Value {
        @Override
        public Kind kind() {
            return Kind.FIELDS;
        }

        @Override
        public String nature() {
            return "a struct or group";
        }

        @Override
        public List<String> names() {
            return List.copyOf(members.keySet());
        }

        @Override
        public Optional<Value> field(String name) {
            return Optional.ofNullable(members.get(name)).map(Supplier::get);
        }
    }

    /** Values in order. */
    public record Elements(int size, IntFunction<Value> elements) implements Value {
        @Override
        public Kind kind() {
            return Kind.LIST;
        }

        @Override
        public String nature() {
            return "a list of " + size;
        }

        @Override
        public Value element(int index) {
            return elements.apply(index);
        }

        @Override
        public List<String> texts() {
            List<String> texts = new ArrayList<>();
            for (int i = 0; i < size; i++) {
                Value element = element(i);
                if (element.kind() != Kind.TEXT && !isEmpty(element)) {
                    return List.of();
                }
                texts.add(String.join(" ", element.texts()));
            }
            return texts;
        }
    }

    /** Whatever is not understood. */
    public record Other(String nature) implements Value {
        @Override
        public Kind kind() {
            return Kind.OTHER;
        }
    }

    /** A value with the attributes that HDF5 lets anything have. */
    public record Annotated(Value value, Value attributes) implements Value {
        @Override
        public Kind kind() {
            return value.kind();
        }

        @Override
        public String nature() {
            return value.nature();
        }

        @Override
        public List<String> names() {
            return attributes.names();
        }

        @Override
        public Optional<Value> field(String name) {
            return attributes.field(name);
        }

        @Override
        public List<String> texts() {
            return value.texts();
        }

        @Override
        public Optional<Numbers> numbers() {
            return value.numbers();
        }
    }

    /** MATLAB's {@code []}. */
    public static Value empty() {
        return new Array(Numbers.of(new long[] {0, 0}), "");
    }

    public static boolean isEmpty(Value value) {
        return value.numbers().filter(numbers -> numbers.count() == 0).isPresent();
    }

    /** The rows of a matrix of characters that is stored column by column. */
    public static List<String> rows(int[] characters, int rows) {
        List<String> texts = new ArrayList<>();
        for (int row = 0; row < rows; row++) {
            StringBuilder text = new StringBuilder();
            for (int at = row; at < characters.length; at += rows) {
                text.appendCodePoint(Character.isValidCodePoint(characters[at]) ? characters[at] : 0xFFFD);
            }
            texts.add(text.toString());
        }
        return texts;
    }

    private static String unpadded(String text) {
        return text.replace('\0', ' ').strip();
    }
}
