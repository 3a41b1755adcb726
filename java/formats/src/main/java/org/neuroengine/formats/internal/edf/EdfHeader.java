package org.neuroengine.formats.internal.edf;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Unit;
import org.neuroengine.formats.internal.binary.BinaryFile;
import org.neuroengine.formats.internal.binary.SampleType;
import org.neuroengine.formats.internal.binary.Scale;
import org.neuroengine.formats.internal.text.Numerals;
import org.neuroengine.formats.internal.text.TextFile;

/**
 * The fields of a header that describe the signals. Those about the patient are never read.
 *
 * @param start where the first record is
 * @param records the whole ones that the file holds
 * @param seconds the length of a record
 */
record EdfHeader(
        SampleType type,
        long start,
        long records,
        double seconds,
        int recordBytes,
        List<Signal> signals,
        List<String> notices) {
    private static final int FIXED_BYTES = 256;

    /** {@code offset} counts bytes within a record, and {@code samples} are those in one. */
    record Signal(String label, String unit, Scale scale, int offset, int samples) {
        boolean isAnnotations() {
            return label.matches("[EB]DF Annotations");
        }
    }

    static EdfHeader read(BinaryFile file) throws IOException {
        String version = file.text(0, 8);
        if (!version.strip().equals("0") && !version.endsWith("BIOSEMI")) {
            throw new BadInputException("%s: this is not an EDF or BDF file.", file.path());
        }
        SampleType type = version.endsWith("BIOSEMI") ? SampleType.INT24 : SampleType.INT16;
        Fields fixed = new Fields(file.path(), file.read(0, FIXED_BYTES).array(), 1);
        int count = Limits.channels(file.path(), (long) fixed.number(252, 4, 0, "number of signals"));
        Fields fields = new Fields(
                file.path(), file.read(FIXED_BYTES, FIXED_BYTES * count).array(), count);
        List<String> notices = new ArrayList<>();
        List<Signal> signals = new ArrayList<>();
        int offset = 0;
        for (int i = 0; i < count; i++) {
            double samples = fields.number(216, 8, i, "samples in a record");
            if (samples < 1 || samples != Math.rint(samples) || offset + samples * type.bytes() > Limits.RECORD_BYTES) {
                throw new BadInputException(
                        "%s: signal %d claims %s samples in a record.", file.path(), i + 1, samples);
            }
            signals.add(signal(fields, i, offset, (int) samples, notices));
            offset += (int) samples * type.bytes();
        }
        long start = FIXED_BYTES * (count + 1L);
        long stated = (long) fixed.number(236, 8, 0, "number of records");
        long present = (file.size() - start) / offset;
        if (present == 0) {
            throw new EOFException();
        }
        boolean trusted = stated > 0 && stated <= present;
        if (!trusted) {
            notices.add("its header says " + stated + " records; read the " + present + " whole ones that are there");
        }
        return new EdfHeader(
                type,
                start,
                trusted ? stated : present,
                fixed.number(244, 8, 0, "record duration"),
                offset,
                signals,
                notices);
    }

    private static Signal signal(Fields fields, int i, int offset, int samples, List<String> notices) {
        Signal raw = new Signal(fields.text(0, 16, i), "", Scale.NONE, offset, samples);
        if (raw.isAnnotations()) {
            return raw;
        }
        Unit unit = Unit.of(fields.text(96, 8, i));
        double physical = fields.number(104, 8, i, "physical minimum");
        double digital = fields.number(120, 8, i, "digital minimum");
        double gain = (fields.number(112, 8, i, "physical maximum") - physical)
                / (fields.number(128, 8, i, "digital maximum") - digital);
        if (!Double.isFinite(gain) || gain == 0) {
            notices.add(raw.label() + " has no range, so it is read as stored");
            return raw;
        }
        return new Signal(
                raw.label(),
                unit.name(),
                new Scale(gain * unit.factor(), (physical - gain * digital) * unit.factor()),
                offset,
                samples);
    }

    /** Each field is stored for all {@code count} signals in turn; {@code before} is the width of the fields before it. */
    private record Fields(Path path, byte[] bytes, int count) {
        String text(int before, int width, int signal) {
            return TextFile.trim(TextFile.decode(bytes, before * count + signal * width, width));
        }

        double number(int before, int width, int signal, String name) {
            double value = Numerals.UNSETTLED.parse(text(before, width, signal));
            if (!Double.isFinite(value)) {
                throw new BadInputException("%s: its header is damaged: the %s is no number.", path, name);
            }
            return value;
        }
    }
}
