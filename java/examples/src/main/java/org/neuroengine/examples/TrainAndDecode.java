package org.neuroengine.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.neuroengine.engine.Device;
import org.neuroengine.speech.Decoder;
import org.neuroengine.speech.Listener;
import org.neuroengine.speech.Training;

/** Trains on a simulated participant, stops part way, goes on, and decodes with the saved model. */
public final class TrainAndDecode {
    private TrainAndDecode() {}

    /** Prints progress, and asks to stop once a share of the training is done. */
    private static final class Watcher implements Listener {
        private final double limit;
        private boolean enough;

        Watcher(double limit) {
            this.limit = limit;
        }

        @Override
        public void progress(String task, long done, long total, String status) {
            enough = task.equals("Training") && done > limit * total;
            if (task.equals("Training") && done % 100 == 0) {
                System.out.println(status);
            }
        }

        @Override
        public boolean cancelled() {
            return enough;
        }
    }

    public static void main(String[] args) throws IOException {
        Path run = Files.createTempDirectory("neuroengine-example");
        Training training = Training.of("quick").with("epochs", "25");
        try (Device device = Device.cpu()) {
            try {
                training.run(List.of(), run, device, new Watcher(0.3));
            } catch (CancellationException e) {
                System.out.println(e.getMessage());
            }
            Training.Scores scores = training.run(List.of(), run, device, new Watcher(1));
            System.out.println("Held out, on simulated data: " + scores.test() + ", by chance " + scores.chance());
            try (Decoder decoder = Decoder.load(run, device)) {
                decoder.decode(run.resolve("simulated"), Listener.SILENT).stream()
                        .limit(3)
                        .forEach(System.out::println);
            }
        }
    }
}
