package org.rhythmdesk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example in the docs must compile and run with no window or command-line library on the class path. */
class LibraryExampleTest {
    @TempDir
    Path folder;

    @Test
    void theDocumentedExampleRunsWithoutJavaFx() throws Exception {
        Matcher block = Pattern.compile("(?s)```java\n(.*?)```").matcher(Files.readString(Path.of("docs/library.md")));
        assertThat(block.find()).isTrue();
        Path source = Files.writeString(folder.resolve("Example.java"), block.group(1));
        List<String> libraries = Arrays.stream(
                        System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.matches(".*(javafx|openjfx|picocli|controlsfx|chartfx|atlantafx|ikonli).*"))
                .toList();
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                String.join(File.pathSeparator, libraries),
                                source.toString()))
                .isZero();

        List<URL> urls = new ArrayList<>(List.of(folder.toUri().toURL()));
        for (String library : libraries) {
            urls.add(Path.of(library).toUri().toURL());
        }
        PrintStream terminal = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        try (URLClassLoader alone =
                new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
            alone.loadClass("Example").getMethod("main", String[].class).invoke(null, (Object)
                    new String[] {"sample-episodes/simulated-02.hea"});
        } finally {
            System.setOut(terminal);
        }
        assertThat(printed.toString(StandardCharsets.UTF_8))
                .contains("30.0 s: pause")
                .containsPattern("7\\.\\d s without a beat");
    }
}
