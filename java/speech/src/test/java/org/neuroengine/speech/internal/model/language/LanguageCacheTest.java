package org.neuroengine.speech.internal.model.language;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.neuroengine.speech.internal.Workbench;

class LanguageCacheTest extends Workbench {
    /** Enough for the columns to leave the heap. */
    private static final int WORDS = 300;

    private static final Spelling DIGITS = Spelling.of(Stream.of("0123456789"), Map.of());

    /** Every bigram of numbers. */
    private Path arpa(String probability) {
        StringBuilder text = new StringBuilder("\\data\\\nngram 1=0\nngram 2=" + WORDS * WORDS + "\n\\2-grams:\n");
        for (int i = 0; i < WORDS * WORDS; i++) {
            text.append(i == 1234 ? probability : "-3.0").append(" " + i % WORDS + " " + i / WORDS + "\n");
        }
        return text("large.arpa", text + "\\end\\\n");
    }

    private Language read(Path file, Spelling spelling) {
        return Language.read(file, List.of(), spelling, new LanguageCache(folder.resolve("cache"), context));
    }

    /** Of the one bigram that differs, to base ten. */
    private double probability(Path file) {
        NGrams model = read(file, DIGITS).model();
        return model.advance(new int[] {model.id("34")}, 0, model.id("4"), 0) / Math.log(10);
    }

    private List<Path> compiled() throws IOException {
        try (Stream<Path> files = Files.walk(folder.resolve("cache"))) {
            return files.filter(file -> Files.isRegularFile(file) && !file.endsWith(".lock"))
                    .toList();
        }
    }

    @Test
    void anEntryIsCompiledOnceUntilItsFingerprintChanges() {
        LanguageCache cache = new LanguageCache(folder, context);
        List<Integer> compilations = new ArrayList<>();
        List<Integer> values = new ArrayList<>();
        for (String fingerprint : List.of("a", "a", "b", "b")) {
            List<Column> columns = cache.stored("entry", fingerprint, scratch -> {
                compilations.add(compilations.size());
                Spool spool = scratch.spool();
                spool.add(compilations.size());
                return List.of(spool, scratch.spool());
            });
            values.add(columns.get(0).get(0));
        }
        assertThat(values).containsExactly(1, 1, 2, 2);
        assertThat(notices).isEmpty();
    }

    @Test
    void anEditedModelAndAnotherSpellingAreCompiledAgain() throws IOException {
        Path file = arpa("-1.0");
        FileTime written = Files.getLastModifiedTime(file);
        assertThat(probability(file)).isCloseTo(-1, within(1e-6));
        Files.setLastModifiedTime(arpa("-2.0"), written);
        assertThat(probability(file)).isCloseTo(-2, within(1e-6));
        assertThat(compiled()).hasSize(2);

        assertThat(read(file, DIGITS).lexicon().nodes()).isEqualTo(1 + WORDS);
        assertThat(read(file, Spelling.of(Stream.of("12"), Map.of())).lexicon().nodes())
                .isEqualTo(1 + 2 + 4 + 8);
        assertThat(notices).singleElement().asString().startsWith("286 words of large.arpa cannot be decoded");
    }

    /** The file is sparse, so it takes no room. */
    @Test
    void aColumnMayBeLargerThanOneMapping() throws IOException {
        int size = 600_000_000;
        try (FileChannel file = FileChannel.open(folder.resolve("sparse"), CREATE_NEW, SPARSE, READ, WRITE)) {
            int[] places = {0, (1 << 28) - 1, 1 << 28, size - 1};
            for (int place : places) {
                file.write(ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(0, place + 1), 8 + 4L * place);
            }
            Column column = Column.map(file, 8, size);
            for (int place : places) {
                assertThat(column.get(place)).isEqualTo(place + 1);
            }
        }
    }

    @Test
    void damageIsNoticedAndMended() throws IOException {
        Path file = arpa("-1.0");
        probability(file);
        List<Path> entries = compiled();
        byte[] flipped = Files.readAllBytes(entries.get(0));
        flipped[flipped.length / 2] ^= 1;
        Files.write(entries.get(0), flipped);
        Files.write(entries.get(1), Arrays.copyOf(Files.readAllBytes(entries.get(1)), 100));

        assertThat(probability(file)).isCloseTo(-1, within(1e-6));
        assertThat(notices).hasSize(2).allMatch(notice -> notice.contains("damaged"));
        assertThat(Files.readAllBytes(entries.get(0))[flipped.length / 2]).isNotEqualTo(flipped[flipped.length / 2]);
    }

    @Test
    void itWorksWithoutACache() {
        text("cache", "a file where the folder should be");
        assertThat(probability(arpa("-1.0"))).isCloseTo(-1, within(1e-6));
        assertThat(notices).singleElement().asString().contains("NEUROENGINE_CACHE");
    }

    @Test
    void aRefusedModelLeavesNothingBehind() throws IOException {
        assertThatThrownBy(() -> probability(arpa("oops"))).hasMessageContaining("large.arpa, line 1239");
        assertThat(compiled()).isEmpty();
    }
}
