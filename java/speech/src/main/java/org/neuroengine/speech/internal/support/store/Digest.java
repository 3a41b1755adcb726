package org.neuroengine.speech.internal.support.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;

/** A SHA-256 over texts and numbers, for checksums and for telling whether two things are the same. */
public final class Digest {
    private final MessageDigest sha;
    private final ByteBuffer chunk = ByteBuffer.allocate(1 << 12).order(ByteOrder.LITTLE_ENDIAN);

    public Digest() {
        try {
            sha = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    /** As UTF-8 and a zero byte. */
    public Digest add(String text) {
        sha.update(text.getBytes(StandardCharsets.UTF_8));
        sha.update((byte) 0);
        return this;
    }

    /** The remaining values, as little-endian float32. */
    public Digest add(FloatBuffer values) {
        for (int at = values.position(), count; at < values.limit(); at += count) {
            count = Math.min(chunk.capacity() / Float.BYTES, values.limit() - at);
            chunk.asFloatBuffer().put(values.slice(at, count));
            sha.update(chunk.array(), 0, count * Float.BYTES);
        }
        return this;
    }

    /** Of a text alone, as browsers want it. */
    public static String base64(String text) {
        return Base64.getEncoder().encodeToString(new Digest().sha.digest(text.getBytes(StandardCharsets.UTF_8)));
    }

    public String hex() {
        return HexFormat.of().formatHex(sha.digest());
    }
}
