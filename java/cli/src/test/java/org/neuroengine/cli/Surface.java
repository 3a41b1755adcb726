package org.neuroengine.cli;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.neuroengine.cli.internal.Neuroengine;
import org.yaml.snakeyaml.Yaml;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lists what a program may rely on: public classes and their members, commands and flags, and recipes' keys. */
final class Surface {
    private final SortedSet<String> lines = new TreeSet<>();

    /** With a release's jar on the class path, prints that release's listing. */
    public static void main(String[] args) throws IOException {
        Surface.list(Files.createTempDirectory("surface")).forEach(System.out::println);
    }

    static SortedSet<String> list(Path scratch) throws IOException {
        Surface surface = new Surface();
        for (JavaClass found : new ClassFileImporter().importPackages("org.neuroengine")) {
            if (!found.getName().contains(".internal.") && isPublished(found.reflect())) {
                surface.addClass(found.reflect());
            }
        }
        surface.addCommands();
        for (String line : Outcome.ok("recipe").out().lines().toList()) {
            surface.addRecipe(line.split(" ")[0], scratch.resolve("recipe.yaml"));
        }
        return surface.lines;
    }

    private static boolean isPublished(Class<?> type) {
        String place = type.getProtectionDomain().getCodeSource().getLocation().getPath();
        Class<?> outer = type.getEnclosingClass();
        return Modifier.isPublic(type.getModifiers())
                && !place.matches(".*(test-classes/|-tests.jar)")
                && (outer == null || isPublished(outer));
    }

    private void addClass(Class<?> type) {
        add("class", type.toGenericString());
        if (type.getSuperclass() != null && type.getSuperclass() != Object.class) {
            add("class", type.getName() + " extends " + type.getSuperclass().getName());
        }
        for (Type face : type.getGenericInterfaces()) {
            add("class", type.getName() + " implements " + face.getTypeName());
        }
        Stream.of(type.getDeclaredConstructors()).forEach(each -> addMember(each, each.toGenericString()));
        Stream.of(type.getDeclaredFields()).forEach(each -> addMember(each, each.toGenericString()));
        Stream.of(type.getDeclaredMethods()).forEach(each -> addMember(each, each.toGenericString()));
        if (Modifier.isAbstract(type.getModifiers())) { // one more would break those who implement it
            add("class", type.getName() + " asks for " + abstractMethods(type));
        }
    }

    private static List<String> abstractMethods(Class<?> type) {
        return Stream.of(type.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .map(Method::getName)
                .sorted()
                .toList();
    }

    private void addMember(Member member, String signature) {
        boolean visible = (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
        if (visible && !member.isSynthetic()) {
            add("member", signature.replaceAll("\\b(final|synchronized) ", ""));
        }
    }

    private void addCommands() {
        for (Class<?> type : Neuroengine.class.getAnnotation(Command.class).subcommands()) {
            CommandSpec command = new CommandLine(type).getCommandSpec();
            add("command", command.name());
            for (OptionSpec option : command.options()) {
                for (String name : option.names()) {
                    add("flag", command.name() + " " + name + " takes " + option.arity());
                }
            }
        }
    }

    /** A file that only names its base is printed in full. */
    private void addRecipe(String name, Path file) throws IOException {
        Files.writeString(file, "base: " + name);
        Map<String, Map<String, Object>> sections =
                new Yaml().load(Outcome.ok("recipe", file).out());
        for (Map.Entry<String, Map<String, Object>> section : sections.entrySet()) {
            for (String key : section.getValue().keySet()) {
                add("recipe", name + " " + section.getKey() + "." + key);
            }
        }
    }

    private void add(String kind, String line) {
        lines.add(kind + " " + line.replace("org.neuroengine.", "").replaceAll("java\\.(lang|util)\\.(?=[A-Z])", ""));
    }
}
