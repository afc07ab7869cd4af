package org.rhythmdesk.app;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.logging.FileHandler;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The log, {@code rhythmdesk.log} in the user's application-data folder. It is opened on the first warning. An
 * exception's message can quote a file's name or a note, so only its type and stack are kept.
 */
public final class Log extends Handler {
    private static final int MOST_BYTES = 1 << 20;

    private final Path file;
    private @Nullable FileHandler opened;

    private Log(Path file) {
        this.file = file;
    }

    /** Sends every library's warnings to the log, and nothing to the terminal. */
    public static void start(AppFolders folders) {
        Logger root = Logger.getLogger("");
        Arrays.stream(root.getHandlers()).forEach(root::removeHandler);
        root.setLevel(Level.WARNING);
        root.addHandler(new Log(folders.root().resolve("rhythmdesk.log")));
    }

    @Override
    public synchronized void publish(LogRecord record) {
        // The neural engine looks for a graphics card at each start, and warns that it found none.
        if (String.valueOf(record.getLoggerName()).startsWith("ai.djl.util.cuda")) {
            return;
        }
        try {
            if (opened == null) {
                Files.createDirectories(file.resolveSibling(""));
                opened = new FileHandler(file.toString().replace("%", "%%"), MOST_BYTES, 1, true);
                opened.setFormatter(new WithoutMessages());
            }
            opened.publish(record);
        } catch (IOException e) {
            Logger.getLogger("").setLevel(Level.OFF);
        }
    }

    @Override
    public void flush() {}

    @Override
    public synchronized void close() {
        if (opened != null) {
            opened.close();
        }
    }

    private static final class WithoutMessages extends Formatter {
        @Override
        public String format(LogRecord record) {
            StringBuilder text = new StringBuilder(record.getInstant() + " " + record.getLevel() + " "
                    + record.getLoggerName() + ": " + formatMessage(record) + "\n");
            for (Throwable cause = record.getThrown(); cause != null; cause = cause.getCause()) {
                text.append("  ").append(cause.getClass().getName()).append('\n');
                Arrays.stream(cause.getStackTrace())
                        .limit(40)
                        .forEach(frame -> text.append("    at ").append(frame).append('\n'));
            }
            return text.toString();
        }
    }
}
