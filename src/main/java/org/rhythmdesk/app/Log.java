package org.rhythmdesk.app;

import java.io.IOException;
import java.io.PrintWriter;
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

    /** Held here because the logging system forgets a logger's level once nothing refers to it. */
    private static final Logger OWN = Logger.getLogger("org.rhythmdesk");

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

    /**
     * Switches RhythmDesk's own debug messages on, in the log and on the terminal. Other libraries stay at warnings,
     * because their debug messages can quote SQL values and so patient data.
     *
     * @return an action that switches them off again
     */
    public static Runnable debugTo(PrintWriter terminal) {
        Formatter formatter = new WithoutMessages();
        Handler echo = new Handler() {
            @Override
            public void publish(LogRecord record) {
                terminal.print(formatter.format(record));
                terminal.flush();
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
        OWN.setLevel(Level.FINE);
        OWN.addHandler(echo);
        return () -> {
            OWN.removeHandler(echo);
            OWN.setLevel(null);
        };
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
                // Faults.withoutMessages makes plain Throwables whose message is the original type's name.
                text.append("  ")
                        .append(
                                cause.getClass() == Throwable.class
                                        ? cause.getMessage()
                                        : cause.getClass().getName())
                        .append('\n');
                Arrays.stream(cause.getStackTrace())
                        .limit(40)
                        .forEach(frame -> text.append("    at ").append(frame).append('\n'));
            }
            return text.toString();
        }
    }
}
