package org.rhythmdesk.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UserSettingsTest {
    @Test
    void theWindowThatClosesLastKeepsWhatTheOtherChanged(@TempDir Path home) throws Exception {
        Path file = Files.writeString(home.resolve("settings.properties"), "inbox=old\ntheme=LIGHT\n");
        UserSettings one = new UserSettings(file);
        UserSettings other = new UserSettings(file);
        one.set("inbox", "new");
        one.save();
        other.set("inbox", "old");
        other.set("theme", "DARK");
        other.save();
        UserSettings next = new UserSettings(file);
        assertThat(List.of(next.text("inbox", ""), next.text("theme", ""))).containsExactly("new", "DARK");
    }
}
