package org.rhythmdesk.app;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Properties;
import java.util.Set;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.task.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One user's preferences on one machine: theme, window size, inbox folder. Never a password or anything about a
 * patient.
 */
public final class UserSettings {
    private static final Logger LOG = LoggerFactory.getLogger(UserSettings.class);
    private static final String FORMAT = "1";

    private final Path file;
    private final Properties values;
    private final Set<String> changed = new HashSet<>();

    /** A missing or unreadable file gives the defaults: a lost preference must not keep anyone from their work. */
    public UserSettings(Path file) {
        this.file = file;
        values = read(file);
    }

    private static Properties read(Path file) {
        Properties values = new Properties();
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
        return values;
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

    public synchronized void set(String name, Object value) {
        String text = value instanceof Enum<?> constant ? constant.name() : value.toString();
        if (!text.equals(values.setProperty(name, text))) {
            changed.add(name);
        }
    }

    /** Writes only what was changed here, so that a second window does not wipe out the first one's inbox. */
    public synchronized void save() {
        Properties merged = read(file);
        changed.forEach(name -> merged.setProperty(name, values.getProperty(name)));
        try {

            WholeFile.writePrivately(file, partial -> {
                try (Writer writer = Files.newBufferedWriter(partial)) {
                    merged.store(writer, "RhythmDesk");
                }
            });
            changed.clear();
        } catch (UserException failure) {
            LOG.warn("The settings could not be saved ({})", failure.getClass().getSimpleName());
        }
    }
}
