package org.neuroengine.cli.internal;

import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
        name = "recipe",
        description = "Lists the built-in recipes, or prints one to copy and change.",
        footer = {"  neuroengine recipe", "  neuroengine recipe lstm > mine.yaml"})
final class RecipeCommand extends Subcommand {
    @CommandLine.Parameters(
            paramLabel = "NAME",
            arity = "0..1",
            description = "A built-in recipe, or a file to check and print in full.")
    private @Nullable String name;

    @Override
    void run() {
        if (name == null) {
            Recipes.BUILT_IN.forEach(each -> terminal()
                    .print(
                            "%-15s %s",
                            each,
                            Recipes.text(each).lines().findFirst().orElseThrow().substring(2)));
        } else {
            terminal()
                    .out()
                    .print(
                            Recipes.BUILT_IN.contains(name)
                                    ? Recipes.text(name)
                                    : Recipes.load(name).toYaml());
        }
    }
}
