package org.neuroengine.speech.internal.simulation;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.bids.Bids;
import org.neuroengine.formats.internal.brainvision.BrainVision;
import org.neuroengine.formats.internal.npy.Npy;
import org.neuroengine.formats.internal.text.TableText;
import org.neuroengine.formats.internal.wav.Wav;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.support.settings.Documents;

/** Writes a simulated participant as arrays with a trial table, or as BIDS. */
final class SimulatedFolder {
    private static final List<String> COLUMNS = List.of(
            "recording",
            "text",
            "onset",
            "duration",
            "block",
            "task",
            "subject",
            "rate",
            "audio",
            "phonemes",
            "simulated");

    private final Path root;
    private final Simulation simulation;
    private final List<Cortex.Electrode> electrodes;
    private final List<String> names;
    private final String subject;
    private final boolean bids;
    private final boolean severalDays;
    private final TableText trials;
    private int day = 1;

    SimulatedFolder(Path root, Simulation simulation, List<Cortex.Electrode> electrodes) {
        this.root = root;
        this.simulation = simulation;
        this.electrodes = electrodes;
        names = IntStream.rangeClosed(1, electrodes.size())
                .mapToObj(i -> "ch" + i)
                .toList();
        bids = simulation.options().bids();
        subject = bids
                ? "sim" + Long.toUnsignedString(simulation.participant())
                : "simulated-" + simulation.participant();
        severalDays = simulation.days().count() > 1;
        trials = new TableText('\t', withDay(COLUMNS, "day"));
    }

    /** Only a participant with several days has a column for them. */
    private <T> List<T> withDay(List<T> row, T value) {
        return severalDays ? Stream.concat(row.stream(), Stream.of(value)).toList() : row;
    }

    /** Today's folder. In BIDS a day is a session. */
    private Path folder() {
        Path own = root.resolve("sub-" + subject);
        return bids ? WholeFile.folder((severalDays ? own.resolve("ses-" + day) : own).resolve("ieeg")) : root;
    }

    /** How the names of today's files start in BIDS. */
    private String prefix() {
        return "sub-" + subject + (severalDays ? "_ses-" + day : "") + "_";
    }

    /** Ends a day, and returns the number of the next. */
    int nextDay() {
        describeElectrodes();
        return ++day;
    }

    /** A block with no task is unlabelled. */
    void write(int block, String task, Speech speech, short[][] counts) {
        String name = bids ? prefix() + "task-" + (task.isEmpty() ? "free" : task) + "_run-" + block : "block-" + block;
        String audio = task.isEmpty() ? "" : name + (bids ? "_audio.wav" : ".wav");
        String phonemes =
                task.isEmpty() || speech.phonemes().isEmpty() ? "" : name + (bids ? "_phonemes.tsv" : "-phonemes.tsv");
        voltages(folder().resolve(name + (bids ? "_ieeg.eeg" : ".npy")), counts);
        if (!audio.isEmpty()) {
            Wav.write(folder().resolve(audio), speech.audio().values(), (int)
                    speech.audio().rate());
        }
        if (!phonemes.isEmpty()) {
            events(folder().resolve(phonemes), "phoneme", speech.phonemes());
        }
        if (bids) {
            sidecars(name, task.isEmpty() ? List.of() : speech.trials());
        }
        for (Event trial : task.isEmpty() ? List.of(new Event(Double.NaN, Double.NaN, "")) : speech.trials()) {
            trials.row(withDay(
                    List.of(
                            name + ".npy",
                            trial.text(),
                            trial.onset(),
                            trial.duration(),
                            block,
                            task,
                            subject,
                            simulation.rate(),
                            audio,
                            phonemes,
                            "yes"),
                    day));
        }
    }

    private void voltages(Path file, short[][] counts) {
        WholeFile.write(file, out -> {
            if (!bids) {
                Npy.writeHeader(out, "i2", counts[0].length, counts.length);
            }
            ByteBuffer frame = ByteBuffer.allocate(Short.BYTES * counts.length).order(ByteOrder.LITTLE_ENDIAN);
            for (int t = 0; t < counts[0].length; t++) {
                for (short[] channel : counts) {
                    frame.putShort(channel[t]);
                }
                out.write(frame.clear().array());
            }
        });
    }

    private static void events(Path file, String column, List<Event> events) {
        TableText table = new TableText('\t', List.of("onset", "duration", column));
        events.forEach(event -> table.row(List.of(event.onset(), event.duration(), event.text())));
        WholeFile.write(file, table.toString());
    }

    private void sidecars(String name, List<Event> sentences) {
        Path header = folder().resolve(name + "_ieeg.vhdr");
        BrainVision.writeHeader(header, names, simulation.rate(), Simulator.MICROVOLTS);
        json(
                folder().resolve(name + "_ieeg.json"),
                Map.of(
                        "TaskName",
                        Bids.entities(header).getOrDefault("task", ""),
                        "SamplingFrequency",
                        simulation.rate(),
                        "PowerLineFrequency",
                        60,
                        "SoftwareFilters",
                        "n/a",
                        "iEEGReference",
                        "simulated",
                        "Manufacturer",
                        DataSet.SIMULATED_MAKER));
        TableText channels =
                new TableText('\t', List.of("name", "type", "units", "low_cutoff", "high_cutoff", "status"));
        IntStream.range(0, names.size())
                .forEach(i -> channels.row(List.of(
                        names.get(i),
                        "ECOG",
                        "µV",
                        "n/a",
                        "n/a",
                        electrodes.get(i).fault().isEmpty() ? "good" : "bad")));
        WholeFile.write(folder().resolve(name + "_channels.tsv"), channels.toString());
        if (!sentences.isEmpty()) {
            events(folder().resolve(name + "_events.tsv"), "text", sentences);
        }
    }

    private static void json(Path file, Map<String, Object> fields) {
        WholeFile.write(file, Documents.prettyJson(new TreeMap<>(fields)));
    }

    /** The electrodes' table also says what an analysis of them should find. */
    private void describeElectrodes() {
        TableText truth = new TableText('\t', List.of("name", "x", "y", "z", "size", "region", "informative", "fault"));
        for (int i = 0; i < names.size(); i++) {
            Cortex.Electrode electrode = electrodes.get(i);
            truth.row(List.of(
                    names.get(i),
                    (float) electrode.x(),
                    (float) electrode.y(),
                    0,
                    "n/a",
                    electrode.isOnStrip() ? "speech strip" : "elsewhere",
                    electrode.informative() && !simulation.options().ignoresSpeech() ? "yes" : "no",
                    electrode.fault().isEmpty() ? "n/a" : electrode.fault()));
        }
        WholeFile.write(folder().resolve((bids ? prefix() : "") + "electrodes.tsv"), truth.toString());
        if (bids) {
            json(
                    folder().resolve(prefix() + "coordsystem.json"),
                    Map.of(
                            "iEEGCoordinateSystem",
                            "Other",
                            "iEEGCoordinateUnits",
                            "n/a",
                            "iEEGCoordinateSystemDescription",
                            "A unit square of simulated cortex"));
        }
    }

    void finish() {
        describeElectrodes();
        if (bids) {
            WholeFile.write(root.resolve(".bidsignore"), "*_audio.wav\n*_phonemes.tsv\n");
            json(root.resolve(Bids.DESCRIPTION), Map.of("Name", "A simulated participant", "BIDSVersion", "1.9.0"));
        } else {
            WholeFile.write(root.resolve(Simulator.TABLE), trials.toString());
        }
    }
}
