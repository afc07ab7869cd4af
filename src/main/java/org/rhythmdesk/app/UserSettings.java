package org.rhythmdesk.app;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Properties;
import org.rhythmdesk.review.PrivateFiles;
import org.rhythmdesk.task.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What one user on one machine likes: theme, window size, inbox folder. Never a password or anything about a patient. */
public final class UserSettings {
    private static final Logger LOG = LoggerFactory.getLogger(UserSettings.class);
    private static final String FORMAT = "1";

    private final Path file;
    private final Properties values = new Properties();

    /** A missing or unreadable file gives the defaults: a lost preference must not keep anyone from their work. */
    public UserSettings(Path file) {
        this.file = file;
        if (Files.exists(file)) {
            try (Reader reader = Files.newBufferedReader(file)) {
                values.load(reader);
            } catch (IOException | IllegalArgumentException unreadable) {
                LOG.warn(
                        "The settings could not be read ({}); using the defaults",
                        unreadable.getClass().getSimpleName());
            }
        }
        values.putIfAbsent("format", FORMAT);
    }

    public String text(String name, String fallback) {
        return values.getProperty(name, fallback);
    }

    public boolean flag(String name) {
        return Boolean.parseBoolean(values.getProperty(name));
    }

    public double number(String name, double fallback) {
        try {
            double value = Double.parseDouble(text(name, ""));
            return Double.isFinite(value) ? value : fallback;
        } catch (NumberFormatException absent) {
            return fallback;
        }
    }

    public <E extends Enum<E>> E choice(String name, E fallback) {
        return Arrays.stream(fallback.getDeclaringClass().getEnumConstants())
                .filter(constant -> constant.name().equals(values.getProperty(name)))
                .findAny()
                .orElse(fallback);
    }

    public void set(String name, Object value) {
        values.setProperty(name, value instanceof Enum<?> constant ? constant.name() : value.toString());
    }

    public synchronized void save() {
        try {

            PrivateFiles.replace(file, partial -> {
                try (Writer writer = Files.newBufferedWriter(partial)) {
                    values.store(writer, "RhythmDesk");
                }
            });
        } catch (UserException failure) {
            LOG.warn("The settings could not be saved ({})", failure.getClass().getSimpleName());
        }
    }
}
