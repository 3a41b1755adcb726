package org.neuroengine.cli.internal;

import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.neuroengine.engine.OutOfDeviceMemoryException;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.training.DivergenceException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** The top command, and the mapping from failures to messages and exit codes. */
@Command(
        name = "neuroengine",
        description = "Decodes speech from brain recordings. Research software, not a medical device.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Neuroengine.Version.class,
        usageHelpWidth = 100,
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  neuroengine train",
            "  neuroengine train trials.tsv --grid 16x16 --out runs/first",
            "  neuroengine decode runs/first new-trials.tsv"
        },
        subcommands = {
            TrainCommand.class,
            DecodeCommand.class,
            EvaluateCommand.class,
            ExplainCommand.class,
            ExperimentCommand.class,
            TuneCommand.class,
            InspectCommand.class,
            PreprocessCommand.class,
            SimulateCommand.class,
            RecipeCommand.class,
            BenchCommand.class,
            SelftestCommand.class,
            CompletionCommand.class
        })
public final class Neuroengine {
    private static final int BAD_INPUT = 2;
    private static final int INTERRUPTED = 130;

    final Terminal terminal;

    private Neuroengine(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Returns the exit code. */
    public static int execute(Terminal terminal, String... args) {
        CommandLine line = new CommandLine(new Neuroengine(terminal))
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setColorScheme(CommandLine.Help.defaultColorScheme(
                        terminal.isInteractive() ? CommandLine.Help.Ansi.AUTO : CommandLine.Help.Ansi.OFF))
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, typed) -> usage(terminal, e))
                .setExecutionExceptionHandler((e, command, parsed) -> failure(terminal, e));
        try {
            int status = line.execute(args.length == 0 ? new String[] {"--help"} : args);
            if (terminal.out().checkError()) {
                terminal.notice("The results could not be written to standard output.");
                return 1;
            }
            return status;
        } catch (OutOfMemoryError e) {
            return failure(terminal, e);
        } finally {
            terminal.close();
        }
    }

    private static int usage(Terminal terminal, CommandLine.ParameterException e) {
        CommandSpec command = e.getCommandLine().getCommandSpec();
        String advice = "See " + command.qualifiedName() + " --help.";
        if (e instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String typed = unmatched.getUnmatched().get(0);
            Set<String> known = typed.startsWith("-")
                    ? command.optionsMap().keySet()
                    : command.subcommands().keySet();
            advice = known.isEmpty() ? advice : Names.suggest(typed, known);
        }
        terminal.notice(e.getMessage() + ". " + advice);
        return BAD_INPUT;
    }

    private static int failure(Terminal terminal, Throwable e) {
        terminal.dropHeld();
        String message = String.valueOf(e.getMessage());
        if (e instanceof OutOfDeviceMemoryException && message.startsWith("cuda")) {
            terminal.notice("Out of GPU memory (" + message + "). Use a smaller model, or --device cpu.");
            return 1;
        }
        if (e instanceof OutOfMemoryError || e instanceof OutOfDeviceMemoryException) {
            long megabytes = Runtime.getRuntime().maxMemory() >> 20;
            terminal.notice("Out of memory (" + message + "). Java may use " + megabytes
                    + " MB: allow more with java -Xmx" + 2 * megabytes + "m -jar, or use a smaller model.");
            return 1;
        }
        if (e instanceof BadInputException || e instanceof InvalidPathException) {
            terminal.notice(message);
            return BAD_INPUT;
        }
        terminal.notice(message);
        if (e instanceof CancellationException) {
            return INTERRUPTED;
        }
        if (!(e instanceof UncheckedIOException || e instanceof DivergenceException)) {
            e.printStackTrace(terminal.err());
        }
        return 1;
    }

    /** From the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "neuroengine "
                        + Objects.toString(Neuroengine.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
