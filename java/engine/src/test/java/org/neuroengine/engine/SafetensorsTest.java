package org.neuroengine.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SafetensorsTest {
    @TempDir
    Path folder;

    private byte[] sample() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        HostTensor tensor = new HostTensor(Shape.of(1, 3), new float[] {1, -0f, Float.MIN_VALUE});
        new Safetensors(Map.of("é\"", tensor), Map.of("note", "a\n\\b")).write(out);
        return out.toByteArray();
    }

    private Safetensors read(byte[] bytes) throws IOException {
        return Safetensors.read(Files.write(folder.resolve("file"), bytes));
    }

    private static byte[] file(String header, String hexData) {
        byte[] data = HexFormat.of().parseHex(hexData);
        return ByteBuffer.allocate(8 + header.length() + data.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(header.length())
                .put(header.replace('\'', '"').getBytes(StandardCharsets.UTF_8))
                .put(data)
                .array();
    }

    @Test
    void whatIsWrittenIsRead() throws IOException {
        Safetensors contents = read(sample());
        assertThat(contents.metadata()).isEqualTo(Map.of("note", "a\n\\b"));
        assertThat(contents.tensors().get("é\"").values()).containsExactly(1, -0f, Float.MIN_VALUE);
        assertThat(contents.tensors().get("é\"").shape()).isEqualTo(Shape.of(1, 3));
    }

    @Test
    void halfPrecisionIsWidened() throws IOException {
        String header =
                "{'h':{'dtype':'F16','shape':[2],'data_offsets':[0,4]},'b':{'dtype':'BF16','shape':[],'data_offsets':[4,6]}}";
        Safetensors contents = read(file(header, "00c10100c03f"));
        assertThat(contents.tensors().get("h").values()).containsExactly(-2.5f, 0x1p-24f);
        assertThat(contents.tensors().get("b").values()).containsExactly(1.5f);
    }

    @Test
    void inconsistentOffsetsAreRefusedByName() {
        assertThatThrownBy(() -> read(file("{'w':{'dtype':'F32','shape':[2],'data_offsets':[0,4]}}", "00000000")))
                .hasMessageContaining("offsets of w");
    }

    @Test
    void everyTruncationIsRefusedAndNoDamageCrashes() throws IOException {
        byte[] whole = sample();
        for (int length = 0; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            assertThatThrownBy(() -> read(cut)).isInstanceOf(IOException.class);
        }
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            byte[] damaged = whole.clone();
            damaged[random.nextInt(whole.length)] = (byte) random.nextInt();
            try {
                assertThat(read(damaged).tensors()).hasSize(1);
            } catch (IOException e) {
                assertThat(e).hasMessageStartingWith("not a valid safetensors file");
            }
        }
    }
}
