package org.neuroengine.cuda.internal;

import java.util.ArrayList;
import java.util.List;
import org.neuroengine.cuda.internal.library.Card;
import org.neuroengine.cuda.internal.library.Cudnn;
import org.neuroengine.cuda.internal.library.Driver;
import org.neuroengine.cuda.internal.library.Library;
import org.neuroengine.cuda.internal.library.Toolkit;
import org.neuroengine.engine.DeviceUnavailableException;
import org.neuroengine.engine.Precision;

/** For people: the driver, the card and each library, with the command that installs whatever is missing. */
final class InstallationReport {
    private final List<String> lines = new ArrayList<>();

    private InstallationReport() {}

    /** After the first part that fails, it can only say which files are there. */
    static List<String> of(int index, Precision precision) {
        InstallationReport report = new InstallationReport();
        String part = "Driver";
        int cuda = 12; // which the most drivers and cards can run
        try {
            Driver driver = Driver.load();
            report.add(part, "API %s.%s, %s", driver.major(), driver.version() % 1000 / 10, driver.place());
            part = "Card";
            Card card = Card.of(driver, index);
            report.addCard(card);
            cuda = card.advisedCuda();
            part = "Toolkit";
            Toolkit toolkit = Toolkit.load(card);
            report.addToolkit(toolkit, card);
            Precision used = card.canRound() ? precision : Precision.FLOAT32;
            report.addLayers(CudnnChoice.make(card, toolkit, used), toolkit.major(), used);
        } catch (DeviceUnavailableException | IllegalStateException e) {
            report.add(part, "%s", String.valueOf(e.getMessage()));
            if (part.equals("Driver")) {
                report.add("", "%s", Driver.INSTALL);
            }
            report.addFiles("Compiler", Library.Kind.NVRTC, cuda);
            report.addFiles("Products", Library.Kind.CUBLAS, cuda);
            report.addFiles("Layers", Library.Kind.CUDNN, cuda);
        }
        return report.lines;
    }

    private void addCard(Card card) {
        String capability = card.capability() / 10 + "." + card.capability() % 10;
        add("Card", "%s, compute capability %s, %s MB", card.name(), capability, card.bytes() >> 20);
    }

    private void addToolkit(Toolkit toolkit, Card card) {
        add("Toolkit", "CUDA %s, through %s", toolkit.major(), toolkit.major() == 12 ? "JCuda" : "JNA");
        add(
                "Compiler",
                "NVRTC %s for %s, %s",
                toolkit.compiler().version(),
                toolkit.compiler().targetFor(card.capability()),
                toolkit.compilerFile().file());
        add(
                "Products",
                "cuBLAS %s, %s",
                toolkit.blasVersion(),
                toolkit.blasFile().file());
    }

    private void addLayers(CudnnChoice choice, int cuda, Precision precision) {
        Cudnn cudnn = choice.cudnn();
        if (cudnn == null) {
            add("Layers", "our own kernels, without cuDNN");
        } else {
            add("Layers", "cuDNN %s, %s", cudnn.version(), cudnn.library().file());
        }
        choice.passedOver().forEach(reason -> add("", "%s", reason));
        if (cudnn == null && !CudnnChoice.isTurnedOff() && precision != Precision.BFLOAT16) {
            add("", "cuDNN is optional; `pip install --upgrade %s` installs it", Library.Kind.CUDNN.wheel(cuda));
        }
        if (cudnn != null && System.getenv("CUBLAS_WORKSPACE_CONFIG") == null) {
            add("", "for runs that repeat bit for bit, set CUBLAS_WORKSPACE_CONFIG=:4096:2");
        }
    }

    private void addFiles(String part, Library.Kind kind, int cuda) {
        List<Library> copies = Library.find(kind);
        if (copies.isEmpty()) {
            add(part, "%s is not found; `pip install %s` installs it", kind, kind.wheel(cuda));
        }
        for (Library copy : copies) {
            add(part, "%s %s is there but not in use, %s", kind, copy.major(), copy.file());
        }
    }

    private void add(String part, String format, Object... values) {
        lines.add("%-9s %s".formatted(part, format.formatted(values)));
    }
}
