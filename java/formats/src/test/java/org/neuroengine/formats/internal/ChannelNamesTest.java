package org.neuroengine.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelNamesTest {
    private static List<String> electrodes(String unit, String... names) {
        List<Channel> channels =
                Stream.of(names).map(name -> new Channel(name, unit, 100, 1)).toList();
        return Contents.of("edf", channels, List.of()).electrodes().stream()
                .map(Channel::name)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "POL EKG1",
                "EEG EKG2-Ref",
                "ECGL",
                "LEKG",
                "ECG II",
                "POL EMG1",
                "EMG chin",
                "L_EMG2",
                "VEOG",
                "POL DC01",
                "DC2",
                "POL $A1",
                "POL E",
                "OSAT",
                "SpO2",
                "PR",
                "Pleth",
                "Pulse Rate",
                "TRIG",
                "MKR1+",
                "STI 014",
                "ainp1",
                "Mic",
                "Status",
                "EtCO2",
                "EEG Mark1",
                "Patient Event",
                "Heart Rate",
                "Oximeter",
                "PULS+",
                "BEAT+",
                "thor+",
                "Abdomen",
                "LOC"
            })
    void whatIsNoElectrodeIsLeftOut(String name) {
        assertThat(electrodes("V", "G1", name, name + " ")).containsExactly("G1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "POL G1",
                "EEG Fp1-Ref",
                "ECoG1",
                "ECOG 12",
                "LOC1",
                "PR3",
                "Temp2",
                "LDC4",
                "E12",
                "A'1",
                "MicroA1",
                "Stri1",
                "ch7"
            })
    void electrodesWithSuchLettersStay(String name) {
        assertThat(electrodes("V", "G2", name)).containsExactly("G2", name);
    }

    @Test
    void aFileOfEmgIsReadAsThat() {
        assertThat(electrodes("V", "EMG1", "EMG2", "TRIG", "Mic")).containsExactly("EMG1", "EMG2");
        assertThat(electrodes("", "EMG1", "EMG2", "counter")).containsExactly("EMG1", "EMG2");
        assertThat(electrodes("V", "DC1", "DC2")).containsExactly("DC1", "DC2");
    }

    @Test
    void aStatedTypeOutweighsOnlyADoubtfulName() {
        assertThat(ChannelNames.kind("DC1", Site.Kind.NEURAL)).isEqualTo(Site.Kind.NEURAL);
        assertThat(ChannelNames.kind("EKG1", Site.Kind.ECOG)).isEqualTo(Site.Kind.OTHER);
    }
}
