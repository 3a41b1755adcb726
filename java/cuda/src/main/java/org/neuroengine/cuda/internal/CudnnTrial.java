package org.neuroengine.cuda.internal;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import jcuda.jcublas.JCublas2;
import jcuda.jcudnn.JCudnn;
import org.neuroengine.cuda.internal.library.Card;
import org.neuroengine.cuda.internal.library.Library;
import org.neuroengine.cuda.internal.library.PrivateFolder;
import org.neuroengine.cuda.internal.library.Toolkit;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.internal.CacheFolder;
import org.neuroengine.engine.internal.check.Op;
import org.neuroengine.engine.internal.check.OpCheck;
import org.neuroengine.engine.internal.check.OpTable;

/**
 * Tries a cuDNN in a JVM of its own, because one that lacks a part aborts its process at first use. A pass is kept on
 * disk until a library, the driver or the card changes. A failure is not, so that mending it is enough.
 */
final class CudnnTrial {
    private static final String DEFENDANT = "neuroengine.cudnn.trial";
    private static final String VECTOR_API = "jdk.incubator.vector";
    private static final int MINUTES = 5;
    private static final Map<String, Optional<String>> VERDICTS = new ConcurrentHashMap<>();

    private CudnnTrial() {}

    /** The other JVM. It takes the card's index and the precision, and throws unless cuDNN's ops are right. */
    public static void main(String[] args) {
        Precision precision = Precision.valueOf(args[1]);
        try (Device device = Device.cuda(Integer.parseInt(args[0]), precision)) {
            for (Op op : OpTable.all()) {
                if (op.name().startsWith("Convolution.") || op.name().startsWith("Recurrent.")) {
                    OpCheck.requireAgreement(device, precision, op);
                }
            }
        }
    }

    /** In the other JVM, the file to try. */
    static Optional<Path> defendant() {
        return Optional.ofNullable(System.getProperty(DEFENDANT)).map(Path::of);
    }

    /** Call this before the card has a context here: a cluster may allow only one at a time. */
    static Optional<String> fault(Library cudnn, Card card, Toolkit toolkit, Precision precision) {
        return VERDICTS.computeIfAbsent(circumstances(cudnn, card, toolkit, precision), key -> {
            Path pass = CacheFolder.path().resolve("cudnn").resolve(key + ".passed");
            if (Files.exists(pass)) {
                return Optional.empty();
            }
            Optional<String> fault = run(cudnn, card, precision);
            if (fault.isEmpty()) {
                remember(pass);
            }
            return fault;
        });
    }

    private static String circumstances(Library cudnn, Card card, Toolkit toolkit, Precision precision) {
        List<Object> facts = new ArrayList<>(
                List.of(card.driver(), card.driver().place(), card.name(), card.capability(), precision));
        facts.add(String.valueOf(System.getenv(File.separatorChar == '/' ? "LD_LIBRARY_PATH" : "PATH")));
        for (Library library : List.of(cudnn, toolkit.blasFile(), toolkit.compilerFile())) {
            List<Path> files = new ArrayList<>(library.parts());
            files.add(library.file());
            for (Path file : files) {
                facts.addAll(List.of(file, file.toFile().length(), file.toFile().lastModified()));
            }
        }
        return PrivateFolder.key(facts.toString().getBytes(StandardCharsets.UTF_8));
    }

    private static void remember(Path pass) {
        try {
            Files.createDirectories(pass.resolveSibling(""));
            Files.write(pass, new byte[0]);
        } catch (IOException e) {
            // That costs only another trial.
        }
    }

    private static Optional<String> run(Library cudnn, Card card, Precision precision) {
        try {
            Path log = Files.createTempFile("neuroengine-cudnn", ".log");
            try {
                return await(
                        new ProcessBuilder(command(cudnn, card, precision))
                                .redirectErrorStream(true)
                                .redirectOutput(log.toFile())
                                .start(),
                        log);
            } finally {
                log.toFile().delete();
            }
        } catch (IOException | URISyntaxException | IllegalArgumentException e) {
            return Optional.of("cannot be tried: " + e.getMessage());
        }
    }

    private static Optional<String> await(Process trial, Path log) throws IOException {
        try {
            if (!trial.waitFor(MINUTES, TimeUnit.MINUTES)) {
                return Optional.of("did not finish its trial in " + MINUTES + " minutes");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("the trial of cuDNN was interrupted", e);
        } finally {
            trial.destroyForcibly();
        }
        if (trial.exitValue() == 0) {
            return Optional.empty();
        }
        String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
        return Optional.of(String.format(
                Locale.ROOT, "failed its trial with exit status %d: %s", trial.exitValue(), cause(output)));
    }

    /** The exception's message, or else the last words of the library. */
    private static String cause(String output) {
        List<String> said = new ArrayList<>();
        for (String line : output.lines().toList()) {
            if (line.startsWith("Exception in thread")) {
                return line.substring(line.indexOf(": ") + 1).strip();
            }
            if (!line.isBlank() && !line.startsWith("WARNING") && !line.startsWith("Picked up")) {
                said.add(line.strip());
            }
        }
        return said.isEmpty()
                ? "it crashed"
                : String.join(" ", said.subList(Math.max(0, said.size() - 2), said.size()));
    }

    private static List<String> command(Library cudnn, Card card, Precision precision) throws URISyntaxException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+SuppressFatalErrorMessage",
                "-XX:-CreateCoredumpOnCrash",
                "-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir"),
                "-Duser.home=" + System.getProperty("user.home"),
                "-D" + DEFENDANT + "=" + cudnn.file()));
        if (ModuleFinder.ofSystem().find(VECTOR_API).isPresent()) {
            command.add("--add-modules=" + VECTOR_API);
        }
        command.addAll(List.of(
                "-cp", classPath(), CudnnTrial.class.getName(), String.valueOf(card.index()), precision.name()));
        return command;
    }

    /** A framework may have loaded us from elsewhere than the JVM's class path. */
    private static String classPath() throws URISyntaxException {
        Set<String> entries = new LinkedHashSet<>();
        for (Class<?> type : List.of(
                CudnnTrial.class,
                Device.class,
                jcuda.Pointer.class,
                JCublas2.class,
                JCudnn.class,
                com.sun.jna.Native.class)) {
            CodeSource source = type.getProtectionDomain().getCodeSource();
            if (source != null && source.getLocation().getProtocol().equals("file")) {
                entries.add(Path.of(source.getLocation().toURI()).toString());
            }
        }
        return String.join(File.pathSeparator, entries);
    }
}
