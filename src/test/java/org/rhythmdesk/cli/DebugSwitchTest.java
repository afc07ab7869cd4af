package org.rhythmdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DebugSwitchTest {
    @Test
    void debugMessagesGoToStandardErrorOnlyWhenAskedForAndNameNoFile(@TempDir Path folder) throws Exception {
        Path damaged = Files.writeString(folder.resolve("Private Name.hea"), "not a header");
        Run debugged = Run.of("analyze", "--json", "--debug", "sample-episodes/simulated-01.hea", damaged);
        Run plain = Run.of("analyze", "--json", "sample-episodes/simulated-01.hea", damaged);
        assertThat(debugged.out()).isEqualTo(plain.out());
        assertThat(debugged.err()).contains("on Java", "WfdbFormat", "Input 1 took", "Input 2 was refused");
        assertThat(plain.err()).doesNotContain("FINE");
        assertThat(debugged.err().lines().filter(line -> line.contains("Private Name")))
                .containsExactlyElementsOf(plain.err()
                        .lines()
                        .filter(line -> line.contains("Private Name"))
                        .toList());
    }
}
