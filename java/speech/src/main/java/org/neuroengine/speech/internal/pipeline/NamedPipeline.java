package org.neuroengine.speech.internal.pipeline;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The steps of a built-in pipeline. It notes each setting as it reads it, so it knows which of them do nothing. */
final class NamedPipeline {
    static final List<String> NAMES =
            List.of("makin", "yuan", "berezutskaya", "causal", "emg", "none", "blocks", "log-blocks", "as-is");

    /** A Gaussian whose full width at half its height is four cycles. */
    private static final double GABOR_CYCLES = 4 / Math.sqrt(8 * Math.log(2));

    private final PipelineSettings settings;
    private final double mainsHz;
    private final List<Stage> steps = new ArrayList<>();
    private final Set<String> read = new HashSet<>();

    /** For a signal at {@code inputRate} Hz. */
    NamedPipeline(PipelineSettings settings, double mainsHz, double inputRate) {
        this.settings = settings;
        this.mainsHz = mainsHz;
        switch (settings.name()) {
            case "makin" -> makin();
            case "yuan" -> yuan();
            case "berezutskaya" -> berezutskaya();
            case "causal" -> causal();
            case "emg" -> emg(inputRate);
            case "none" -> readyMade("training");
            case "blocks" -> readyMade("block");
            case "log-blocks" -> {
                steps.add(new Stage.Log1p());
                readyMade("block");
            }
            default -> resample(featureRate(0));
        }
    }

    List<Stage> steps() {
        return List.copyOf(steps);
    }

    /** The keys of the pipeline section that went into the steps. */
    Set<String> read() {
        return read;
    }

    private void makin() {
        steps.add(new Stage.Resample(400));
        steps.add(new Stage.Reference(reference("bipolar")));
        steps.add(new Stage.HighGamma(2));
        resample(featureRate(0));
        steps.add(new Stage.SlidingScore(30));
    }

    private void yuan() {
        Band band = band(70, 200);
        Stage reference = new Stage.Reference(reference("average"));
        steps.add(new Stage.Notch(mains()));
        steps.add(new Stage.Envelope(band.low(), band.high()));
        // Pairs are of voltages, and the paper's average is of envelopes.
        steps.add(reference("average").equals("bipolar") ? 0 : steps.size(), reference);
        resample(featureRate(100));
        zScore("recording");
    }

    private void berezutskaya() {
        Band band = band(70, 170);
        steps.add(new Stage.Resample(1000));
        steps.add(new Stage.Notch(mains()));
        steps.add(new Stage.Reference(reference("average")));
        steps.add(new Stage.Gabor(band.low(), band.high(), setting("cycles", settings.cycles(), GABOR_CYCLES)));
        steps.add(new Stage.Log());
        resample(featureRate(100));
        zScore("rest");
    }

    private void causal() {
        Band band = band(70, 150);
        // Power is a mean over frames, so there is no raw rate to keep.
        boolean raw = requireNonNullElse(settings.featureRate(), 100.0) == 0;
        steps.add(new Stage.Reference(reference("average")));
        steps.add(new Stage.Power(band.low(), band.high(), mains(), raw ? 100 : featureRate(100)));
        steps.add(new Stage.RunningScore(30));
    }

    /** Muscles fire from 20 to 450 Hz, and the skin's movement under the electrodes shows below 8 Hz. */
    private void emg(double inputRate) {
        Band band = band(20, Math.max(30, Math.min(450, Math.floor(0.45 * inputRate))));
        if (!reference("").isEmpty()) {
            steps.add(new Stage.Reference(reference("")));
        }
        steps.add(new Stage.Notch(mains()));
        steps.add(new Stage.Branches(
                List.of(List.of(new Stage.Envelope(band.low(), band.high())), List.of(new Stage.LowPass(8)))));
        resample(featureRate(100));
        zScore("recording");
    }

    private void readyMade(String by) {
        resample(featureRate(0));
        zScore(by);
    }

    private void resample(double rate) {
        if (rate > 0) {
            steps.add(new Stage.Resample(rate));
        }
    }

    private void zScore(String usual) {
        steps.add(new Stage.ZScore(setting("z_score", settings.zScore(), usual)));
    }

    private String reference(String usual) {
        return setting("reference", settings.reference(), usual);
    }

    private Band band(double low, double high) {
        String typed = setting("band", settings.band(), "");
        return typed.isEmpty() ? new Band(low, high) : Band.parse(typed);
    }

    private double mains() {
        read.add("mains");
        return mainsHz;
    }

    private double featureRate(double usual) {
        return setting("feature_rate", settings.featureRate(), usual);
    }

    private <T> T setting(String key, @Nullable T value, T usual) {
        read.add(key);
        return requireNonNullElse(value, usual);
    }
}
