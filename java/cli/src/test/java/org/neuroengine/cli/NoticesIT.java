package org.neuroengine.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class NoticesIT {
    private static final Path JAR = Path.of(System.getProperty("project.root"), "target", "neuroengine.jar");
    private static final String NOTICES = "META-INF/THIRD-PARTY-NOTICES.txt";

    /** Maven leaves a folder for each library. The modules of one Commons project share a line. */
    private static final Pattern LIBRARY =
            Pattern.compile("META-INF/maven/(?!org.neuroengine)[^/]+/(commons-[a-z0-9]+|[^/]+)[^/]*/pom.xml");

    @Test
    void oneFileNamesEveryLibraryInTheJar() throws IOException {
        try (ZipFile jar = new ZipFile(JAR.toFile())) {
            List<String> files = jar.stream().map(ZipEntry::getName).toList();
            List<String> libraries = new ArrayList<>();
            for (String file : files) {
                Matcher library = LIBRARY.matcher(file);
                if (library.matches()) {
                    libraries.add(library.group(1));
                }
            }
            byte[] notices = jar.getInputStream(jar.getEntry(NOTICES)).readAllBytes();
            assertThat(libraries).contains("snakeyaml");
            assertThat(new String(notices, StandardCharsets.UTF_8)).contains(libraries);
            assertThat(files)
                    .filteredOn(file -> file.matches(".*(LICENSE|NOTICE).*"))
                    .containsExactly(NOTICES);
            assertThat(files).noneMatch(file -> file.matches(".*(junit|hamcrest|JNvPTXCompiler-).*"));
        }
    }
}
