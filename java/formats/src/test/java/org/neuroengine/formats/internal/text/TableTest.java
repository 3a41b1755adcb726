package org.neuroengine.formats.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    @TempDir
    Path folder;

    private Table table(String text, String charset) throws IOException {
        return Table.read(Files.write(folder.resolve("t.csv"), text.getBytes(Charset.forName(charset))), "text");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
    void anyEncodingAndHabit(String charset) throws IOException {
        Table table = table(
                "My trials\r\n\r\n Text ;ONSET;rate\r\n\"café; it’s\";1,5; n/a \r\n;;\r\nb;1.250,5;\r\n", charset);
        assertThat(table.rows()).extracting(row -> row.text("text")).containsExactly("café; it’s", "b");
        assertThat(table.rows())
                .extracting(row -> row.number("onset").orElseThrow())
                .containsExactly(1.5, 1250.5);
        assertThat(table.rows().get(0).number("rate")).isEmpty();
        assertThat(table.rows().get(1).place()).endsWith("line 6");
    }

    @Test
    void aLoneQuotationMarkInTsvSwallowsNoRows() throws IOException {
        assertThat(table("text\tblock\n\"well\t1\nno\t2\nthen\"\t3\n", "UTF-8").rows())
                .hasSize(3);
    }

    @Test
    void whatCouldBeMisreadIsRefused() throws IOException {
        Table.Row thousand = table("text\trate\na\t1,000\n", "UTF-8").rows().get(0);
        assertThatThrownBy(() -> thousand.number("rate")).hasMessageContaining("line 2: rate 1,000 could be");
        assertThatThrownBy(() -> table("text,block\nwell, no,1\n", "UTF-8"))
                .hasMessageContaining("line 2: it has 3 cells");
        assertThatThrownBy(() -> table("text,Text\na,b\n", "UTF-8")).hasMessageContaining("two columns");
    }

    @Test
    void writtenTextIsNeverAFormula() {
        assertThat(new TableText(',', List.of("a"))
                        .row(List.of("=1+1", -2.0, "x,\"y\"", 1e-7))
                        .toString())
                .isEqualTo("a\n'=1+1,-2,\"x,\"\"y\"\"\",0.0000001\n");
    }

    @ParameterizedTest
    @CsvSource({"windows-1251, привет", "GBK, 你好", "windows-31j, 整表", "ISO-8859-1, é and cafÃ©"})
    void anotherCodePageIsRefusedByLine(String charset, String text) {
        assertThatThrownBy(() -> table("text,block\na,1\n" + text + ",2\n", charset))
                .hasMessageContainingAll("line 3", "Save it as UTF-8");
    }
}
