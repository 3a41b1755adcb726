package org.neuroengine.cli.internal;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Prints a script that completes commands and flags in bash and zsh.",
        footer = "  source <(neuroengine completion)")
final class CompletionCommand extends Subcommand {
    @Override
    void run() {
        terminal().out().print(AutoComplete.bash("neuroengine", root()));
    }
}
