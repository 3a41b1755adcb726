package org.neuroengine.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.neuroengine.formats.internal.FileNames;

/** Runs the manual's commands in order, on small data and for one epoch, with the files that it shows. */
class ManualTest {
    private static final Path ROOT = Path.of(System.getProperty("project.root"));
    private static final List<String> PAGES = List.of(
            "README.md",
            "docs/data.md",
            "docs/descriptions.md",
            "docs/formats.md",
            "docs/runs.md",
            "docs/recipes.md",
            "docs/methods.md",
            "docs/decoding.md",
            "docs/brain-to-text.md",
            "docs/studies.md",
            "docs/embedding.md",
            "docs/gpu.md",
            "docs/performance.md",
            "docs/architecture.md");
    private static final Pattern BLOCK = Pattern.compile("```(?:sh|yaml\\R# (\\S+))\\R(.*?)```", Pattern.DOTALL);

    @Test
    void everyCommandWorks() throws IOException {
        Path here = Path.of("").toAbsolutePath();
        assumeTrue(
                here.endsWith(Path.of("target", "manual")),
                "it empties its working folder, so it runs only under Maven");
        try (Stream<Path> old = Files.walk(here)) {
            old.skip(1)
                    .sorted(Comparator.reverseOrder())
                    .forEach(path -> path.toFile().delete());
        }
        for (String page : PAGES) {
            for (MatchResult block : BLOCK.matcher(Files.readString(ROOT.resolve(page)))
                    .results()
                    .toList()) {
                if (block.group(1) != null) {
                    Files.writeString(Path.of(block.group(1)), block.group(2));
                } else {
                    block.group(2)
                            .lines()
                            .filter(line -> line.matches("(\\./)?neuroengine .*"))
                            .forEach(ManualTest::run);
                }
            }
        }
        assertThat(Path.of("runs/on-spark/study.json")).exists();
    }

    private static void run(String line) {
        String command = line.replaceAll("^\\S+ | *[>#].*", "").replaceAll("--(epochs|trials) \\d+", "--$1 1");
        String smaller = command.startsWith("simulate")
                ? " --sentences 2"
                : command.matches("(train|experiment|tune(?! runs/))(?!.*--epochs).*") ? " --epochs 1" : "";
        Outcome outcome = Outcome.of(command + smaller + (command.contains("--from") ? " --set input_epochs=1" : ""));
        assertThat(outcome.status()).as("%s%n%s", line, outcome.err()).isZero();
    }

    @Test
    void everyPageIsCoveredAndEveryLinkLeadsSomewhere() throws IOException {
        assertThat(FileNames.children(ROOT.resolve("docs")))
                .filteredOn(path -> path.toString().endsWith(".md"))
                .hasSize(PAGES.size() - 1);
        for (String page : PAGES) {
            Pattern.compile("]\\(([^)#:]+)[)#]")
                    .matcher(Files.readString(ROOT.resolve(page)))
                    .results()
                    .forEach(link -> assertThat(ROOT.resolve(page).resolveSibling(link.group(1)))
                            .exists());
        }
    }

    @Test
    void everyCommandsHelpHasAnExample() {
        Outcome.ok("--help")
                .out()
                .lines()
                .filter(line -> line.matches("  [a-z]+  +[A-Z].*"))
                .map(line -> line.strip().split(" ")[0])
                .forEach(name -> assertThat(Outcome.ok(name + " --help").out())
                        .containsPattern("(?s)Examples:.*neuroengine " + name));
        assertThat(Outcome.ok("completion").out()).contains("--test-blocks", "experiment");
    }
}
