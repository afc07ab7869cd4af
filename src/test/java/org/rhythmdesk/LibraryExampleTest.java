package org.rhythmdesk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's example as a library user would: in its own JVM, without the optional dependencies. */
class LibraryExampleTest {
    @Test
    void theManualsExampleRunsAndPrintsNoWarning(@TempDir Path folder) throws Exception {
        String manual = Files.readString(Path.of("docs/library.md"));
        Path source = Files.writeString(
                folder.resolve("Example.java"), manual.split("```java\n")[1].split("```")[0]);
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        source.toString(),
                        "sample-episodes/simulated-01.hea")
                .redirectError(folder.resolve("err").toFile());
        builder.environment().remove("JAVA_TOOL_OPTIONS");
        builder.environment()
                .put(
                        "CLASSPATH",
                        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                                .filter(entry -> !entry.matches(".*(slf4j-jdk14|picocli|javafx-).*"))
                                .collect(Collectors.joining(File.pathSeparator)));
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        int status = process.waitFor();
        assertThat(folder.resolve("err")).content().isEmpty();
        assertThat(status).isZero();
        assertThat(output).containsPattern("\\d+ beats").contains("50.0 s: ");
    }
}
