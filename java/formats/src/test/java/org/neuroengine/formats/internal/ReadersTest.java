package org.neuroengine.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.SharedData;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.formats.internal.wav.Wav;

class ReadersTest {
    @TempDir
    Path folder;

    private static float[] all(Path file) {
        try (Recording recording = Recordings.open(file)) {
            List<Channel> channels = recording.contents().channels();
            return recording.read(IntStream.range(0, channels.size()).toArray(), 0, (int)
                    channels.get(0).samples());
        }
    }

    private Path text(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path npy(String header, String hexData) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, (byte) header.length(), 0});
        out.write(header.getBytes(StandardCharsets.US_ASCII));
        out.write(HexFormat.of().parseHex(hexData));
        return Files.write(folder.resolve("a.npy"), out.toByteArray());
    }

    @ParameterizedTest
    @CsvSource({
        "<i2, False, 0100feff03000400",
        ">i2, True, 00010003fffe0004",
        "<f2, False, 003c00c000420044",
        "|i1, True, 0103fe04"
    })
    void npyInAnyTypeAndOrder(String type, String fortran, String data) throws IOException {
        Path file = npy("{'descr': '" + type + "', 'fortran_order': " + fortran + ", 'shape': (2, 2), }", data);
        assertThat(all(file)).containsExactly(1, -2, 3, 4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "<c8; (1,); real numbers",
                "|O; (1,); real numbers",
                "<i2; (1, 1, 1, 1); [time, channels]",
                "<i2; (999999999999, 2); cut short",
                "<i2; (4, 0); 0 channels"
            })
    void npyThatIsNoRecordingIsRefused(String type, String shape, String words) throws IOException {
        Path file =
                npy("{'descr': '" + type + "', 'fortran_order': False, 'shape': " + shape + ", }", "0000000000000000");
        assertThatThrownBy(() -> all(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void wavIsReadAsWrittenAndACutOneAsFarAsItGoes() throws IOException {
        Path file = folder.resolve("a.wav");
        Wav.write(file, new float[] {0.5f, -1, 0.25f}, 8000);
        assertThat(all(file)).containsExactly(0.5f, -1, 0.25f);
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 49));
        assertThat(all(file)).containsExactly(0.5f, -1);
    }

    @ParameterizedTest
    @CsvSource({
        "test-44100Hz-2ch-32bit-float-be.wav, 2, 0.05011868", "test-44100Hz-le-1ch-4bytes-rf64.wav, 1, 0.09843805",
        "test-48000Hz-2ch-64bit-float-le-wavex.wav, 2, 0.04605122", "test-8000Hz-be-3ch-5S-24bit.wav, 3, -0.5",
        "test-8000Hz-le-3ch-5S-24bit.wav, 3, -0.5", "test-8000Hz-le-2ch-1byteu.wav, 2, 0.4765625"
    })
    void publicWavFiles(String name, int index, float value) throws IOException {
        try (Stream<Path> files = Files.walk(SharedData.path("formats/wav"))) {
            assertThat(all(files.filter(file -> file.endsWith(name)).findFirst().orElseThrow())[index])
                    .isCloseTo(value, within(1e-7f));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5,-2\n3,4000",
                "a,b\r\n1.5,-2\r\n\r\n3,4e3\r\n",
                "\ufeffa;b\n1,5;-2\n3;4.000,0\n",
                "a\tb\n 1.5 \t−2\n3\t4000\n",
                "Recorded on day 2\n\nTime (s),a,b,Label\n0,1.5,-2,up\n0.1,3,4000,up\n",
                ",a,b\n0,1.5,-2\n1,3,4000\n",
                "1.5  -2\n3 4000\n",
                "sep=;\na;b;\n1.5;-2;\n3;4000;\n;;\n"
            })
    void csvAsPeopleSaveIt(String text) throws IOException {
        assertThat(all(text("a.csv", text))).containsExactly(1.5f, -2, 3, 4000);
    }

    @Test
    void csvMistakesAreNamedByLine() throws IOException {
        Path word = text("word.csv", "a,b\n1,2\n3,4\n5,six\n");
        Path ragged = text("ragged.csv", "a,b\n1,2\n3,4\n5\n");
        assertThatThrownBy(() -> all(word)).hasMessageContaining("line 4: \"six\" in b");
        assertThatThrownBy(() -> all(ragged)).hasMessageContaining("line 4: it has 1 cells");
        assertThat(all(text("gap.csv", "a,b\n1,\n3,4\n"))).containsExactly(1, Float.NaN, 3, 4);
    }
}
