package org.neuroengine.formats.internal.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Samples;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.Timeline;

/** An event must land within a sample of its place, whatever the stamps have been through. */
class ClockTest {
    private static final Path FILE = Path.of("clock");
    private static final int SAMPLES = 100_000;

    @TempDir
    Path folder;

    private static Timing timing(IntToDoubleFunction stamp) {
        double[] times = new double[SAMPLES];
        Arrays.setAll(times, stamp);
        Clock clock = new Clock(FILE, Clock.period(times));
        for (int i = 0; i < SAMPLES; i++) {
            clock.add(i, times[i]);
        }
        return clock.timing();
    }

    private static void assertLands(Timing timing, IntToDoubleFunction trueTime) {
        for (int sample = 0; sample < SAMPLES; sample += 37) {
            double placed = timing.timeline().sampled(trueTime.applyAsDouble(sample) - timing.origin());
            Stretch stretch = timing.stretches().get(0);
            for (Stretch each : timing.stretches()) {
                stretch = each.onset() <= placed + 1e-9 ? each : stretch;
            }
            assertThat((placed - stretch.onset() + stretch.stored()) * timing.rate())
                    .isCloseTo(sample, within(1.0));
        }
    }

    @ParameterizedTest
    @CsvSource({"0.008, 700", "0.001, 100", "0.0003, 500", "0.002, 10"})
    void dropsOfAnySize(double lost, int every) {
        IntToDoubleFunction time = i -> 1.7e9 + i / 1000.0 + i / every * lost;
        Timing timing = timing(time);
        assertLands(timing, time);
        assertThat(timing.stretches()).hasSize(1);
    }

    @Test
    void dropsLeaveTheRateAloneAndAreNamed() {
        Timing timing = timing(i -> i / 1000.0 + i / 700 * 0.008);
        assertThat(timing.rate()).isEqualTo(1000);
        assertThat(timing.notices()).singleElement().asString().startsWith("142 drops");
        assertThat(timing.timeline().stamped(7)).isCloseTo(7.08, within(1e-9));
    }

    @Test
    void driftThatWandersWithDropsAndAPause() {
        IntToDoubleFunction time =
                i -> i / 1000.0 + 0.02 * Math.sin(i / 2e4) + i / 9000 * 0.005 + (i >= 37 * 1500 ? 3 : 0);
        Timing timing = timing(time);
        assertLands(timing, time);
        assertThat(timing.stretches()).hasSize(2);
    }

    @Test
    void jitterIsAveragedAwayAndDriftUnderItIsFollowed() {
        Random random = new Random(0);
        IntToDoubleFunction time = i -> i / 1000.0 + 0.01 * Math.sin(i / 2e4);
        Timing timing = timing(i -> time.applyAsDouble(i) + 0.004 * (random.nextDouble() - 0.5));
        assertLands(timing, time);
        assertThat(timing.stretches()).hasSize(1);
    }

    @Test
    void coarseSharedStrayAndMissingStampsKeepTheRate() {
        IntToDoubleFunction time = i -> 3600 + i / 900.0;
        for (IntToDoubleFunction stamp : List.<IntToDoubleFunction>of(
                i -> (float) time.applyAsDouble(i),
                i -> Math.rint(time.applyAsDouble(i) * 1000) / 1000,
                i -> time.applyAsDouble(i - i % 8),
                i -> time.applyAsDouble(i) + (i == 3700 ? 0.005 : 0),
                i -> i % 5000 == 0 ? Double.NaN : time.applyAsDouble(i))) {
            Timing timing = timing(stamp);
            assertThat(timing.rate()).isEqualTo(900);
            assertLands(timing, time);
        }
    }

    @Test
    void anEvenClockKeepsEveryDigitAndMovesNothing() {
        Timing timing = timing(i -> 5 + i / 3051.7578125);
        assertThat(timing.rate()).isCloseTo(3051.7578125, within(1e-6));
        assertThat(timing.timeline()).isEqualTo(Timeline.EVEN);
    }

    /** As in EDF+D and NSx, which state a rate and stamp each record. */
    @ParameterizedTest
    @ValueSource(doubles = {0.004, -0.0004, 0.00005})
    void recordsThatEachStartALittleOff(double off) {
        Clock clock = new Clock(FILE, 1e-3);
        for (int record = 0; record < SAMPLES / 1000; record++) {
            clock.add(1000L * record, record * (1 + off));
        }
        assertLands(clock.timing(1000), i -> i / 1000.0 + i / 1000 * off);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1000})
    void aColumnOfTimesInAnyUnitPlacesOnsetsAtTheGivenRate(double unit) throws IOException {
        StringBuilder text = new StringBuilder("time,a\n");
        for (int i = 0; i < 5000; i++) {
            text.append(unit * (20 + i / 248.0 + (i >= 1000 ? 0.5 : 0))).append(",1\n");
        }
        Contents contents = Samples.contents(Files.writeString(folder.resolve("a.csv"), text));
        Event placed = contents.placed(new Event(0.5 + 4000 / 248.0, 1, "word"), 250);
        assertThat(placed.onset() * 250).isCloseTo(4000, within(0.01));
        assertThat(placed.duration() * 250).isCloseTo(248, within(0.01));
        assertThat(contents.extras().timeline().fits(500)).isFalse();
    }

    @Test
    void aColumnOfTimesThatStartsAgainIsNotUsed() throws IOException {
        Contents contents =
                Samples.contents(Files.writeString(folder.resolve("a.csv"), "t,a\n0,1\n4,1\n8,1\n0,1\n4,1\n"));
        assertThat(contents.extras().timeline()).isEqualTo(Timeline.EVEN);
        assertThat(contents.notices()).anyMatch(notice -> notice.contains("evenly spaced"));
    }
}
