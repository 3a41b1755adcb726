package org.neuroengine.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of a safetensors header: objects, arrays, strings and whole numbers. It is here so that the engine needs no
 * library. Anything else is an {@link IllegalArgumentException}.
 */
final class Json {
    private static final int MAX_DEPTH = 8;

    private final String text;
    private int at;

    private Json(String text) {
        this.text = text;
    }

    static Object parse(String text) {
        Json json = new Json(text);
        Object value = json.value(0);
        Rule.require(text.substring(json.at).isBlank(), "there is text after its header");
        return value;
    }

    static String quote(String value) {
        StringBuilder quoted = new StringBuilder("\"");
        for (char c : value.toCharArray()) {
            if (c == '"' || c == '\\') {
                quoted.append('\\').append(c);
            } else if (c < ' ') {
                quoted.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                quoted.append(c);
            }
        }
        return quoted.append('"').toString();
    }

    static Map<?, ?> object(@Nullable Object value) {
        return as(Map.class, value, "an object");
    }

    static String string(@Nullable Object value) {
        return as(String.class, value, "a string");
    }

    static long[] integers(@Nullable Object value) {
        List<?> list = as(List.class, value, "an array");
        return list.stream().mapToLong(item -> as(Long.class, item, "a number")).toArray();
    }

    private static <T> T as(Class<T> type, @Nullable Object value, String what) {
        Rule.require(type.isInstance(value), "its header lacks %s where one belongs", what);
        return type.cast(requireNonNull(value));
    }

    private Object value(int depth) {
        Rule.require(depth < MAX_DEPTH, "its header is nested too deeply");
        if (accept('{')) {
            Map<String, Object> object = new LinkedHashMap<>();
            items('}', () -> {
                String key = string(value(depth + 1));
                expect(':');
                Rule.require(object.put(key, value(depth + 1)) == null, "its header names %s twice", key);
            });
            return object;
        }
        if (accept('[')) {
            List<Object> array = new ArrayList<>();
            items(']', () -> array.add(value(depth + 1)));
            return array;
        }
        return accept('"') ? rest() : number();
    }

    private void items(char end, Runnable item) {
        if (!accept(end)) {
            do {
                item.run();
            } while (accept(','));
            expect(end);
        }
    }

    /** A string whose opening quote has been read. */
    private String rest() {
        StringBuilder value = new StringBuilder();
        for (char c = next(); c != '"'; c = next()) {
            value.append(c == '\\' ? escape(next()) : c);
        }
        return value.toString();
    }

    private char escape(char code) {
        if (code == 'u') {
            return (char) HexFormat.fromHexDigits(new String(new char[] {next(), next(), next(), next()}));
        }
        int index = "\"\\/bfnrt".indexOf(code);
        Rule.require(index >= 0, "its header has a bad escape at character %d", at);
        return "\"\\/\b\f\n\r\t".charAt(index);
    }

    private Long number() {
        int start = at;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        Rule.require(at > start && at - start < 19, "its header is not JSON at character %d", start);
        return Long.parseLong(text, start, at, 10);
    }

    private char next() {
        Rule.require(at < text.length(), "its header is cut short");
        return text.charAt(at++);
    }

    private boolean accept(char c) {
        while (at < text.length() && text.charAt(at) <= ' ') {
            at++;
        }
        boolean found = at < text.length() && text.charAt(at) == c;
        at += found ? 1 : 0;
        return found;
    }

    private void expect(char c) {
        Rule.require(accept(c), "its header lacks '%c' at character %d", c, at);
    }
}
