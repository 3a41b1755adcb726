package org.neuroengine.cli.internal;

import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.neuroengine.speech.internal.support.work.Audience;

/** The two output streams. Progress is a bar on a terminal, and a plain line now and then anywhere else. */
public final class Terminal implements Audience {
    private static final long LINE_NANOS = 5_000_000_000L;
    private static final long BAR_NANOS = 100_000_000L;
    private static final int WIDTH = 79;
    private static final int BAR_WIDTH = 20;

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean interactive;
    private final Set<String> said = new HashSet<>();
    private final List<String> held = new ArrayList<>();
    private volatile boolean cancelled;
    private volatile boolean working;
    private boolean barShown;
    private String task = "";
    private long firstDone;
    private long started;
    private long lastLine;

    public Terminal(Writer out, Writer err, boolean interactive) {
        this.out = new PrintWriter(out, true);
        this.err = new PrintWriter(err, true);
        this.interactive = interactive;
    }

    /** UTF-8 whatever the locale, so that output is the same everywhere. */
    public static Terminal system() {
        return new Terminal(utf8(FileDescriptor.out), utf8(FileDescriptor.err), errorIsTerminal());
    }

    private static Writer utf8(FileDescriptor stream) {
        return new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8);
    }

    private static boolean errorIsTerminal() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts/|tty).*")
                    && !"dumb".equals(System.getenv("TERM"));
        } catch (IOException | UnsupportedOperationException e) {
            return hasConsole();
        }
    }

    /** Some releases of Java give a console even to a pipe, and have a method that tells. */
    private static boolean hasConsole() {
        Optional<Console> console = Optional.ofNullable(System.console());
        try {
            return console.isPresent()
                    && (boolean) Console.class.getMethod("isTerminal").invoke(console.get());
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }

    PrintWriter out() {
        return out;
    }

    PrintWriter err() {
        return err;
    }

    boolean isInteractive() {
        return interactive;
    }

    /** A line of results; numbers never follow the locale. */
    void print(String format, Object... values) {
        out.print(String.format(Locale.ROOT, format, values) + "\n");
    }

    @Override
    public synchronized void notice(String message) {
        sayHeld();
        if (!said.add(message)) {
            return;
        }
        clearBar();
        err.println(message);
    }

    @Override
    public synchronized void progress(String name, long done, long total, String status) {
        sayHeld();
        long now = System.nanoTime();
        if (!name.equals(task)) {
            task = name;
            firstDone = done;
            started = now;
            lastLine = now;
        }
        if (now - lastLine > (interactive ? BAR_NANOS : LINE_NANOS) || (done == total && lastLine > started)) {
            lastLine = now;
            long left = Math.round((now - started) / 1e9 * (total - done) / Math.max(1, done - firstDone));
            String figures = String.format(
                    Locale.ROOT,
                    "%d%%: %s%d:%02d left",
                    100 * done / total,
                    status.isEmpty() ? "" : status + ", ",
                    left / 60,
                    left % 60);
            if (interactive) {
                int filled = (int) (BAR_WIDTH * done / total);
                drawBar(name + " [" + "=".repeat(filled) + " ".repeat(BAR_WIDTH - filled) + "] " + figures);
            } else {
                err.println(name + " " + figures);
            }
        }
        if (done == total) {
            task = "";
            clearBar();
        }
    }

    /** Hears notices that matter only if the work gets under way, so that a refusal at the start stays one line. */
    Audience holding() {
        return new Audience() {
            @Override
            public void notice(String message) {
                held.add(message);
            }
        };
    }

    void dropHeld() {
        held.clear();
    }

    private void sayHeld() {
        held.forEach(err::println);
        held.clear();
    }

    private void drawBar(String line) {
        err.printf("\r%s", (line + " ".repeat(WIDTH)).substring(0, WIDTH));
        barShown = true;
    }

    private synchronized void clearBar() {
        if (barShown) {
            err.printf("\r%s\r", " ".repeat(WIDTH));
            barShown = false;
        }
    }

    @Override
    public boolean cancelled() {
        working = true;
        return cancelled;
    }

    /** On Ctrl-C: asks work that listens for it to stop, and waits while it saves. */
    public void interrupt(CountDownLatch finished) {
        cancelled = true;
        try {
            if (working && !finished.await(5, TimeUnit.MINUTES)) {
                err.println("Gave up waiting for the work to save.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    void close() {
        clearBar();
        sayHeld();
        out.flush();
        err.flush();
    }
}
