package org.rhythmdesk.cli.common;

import java.io.PrintWriter;
import java.util.Locale;
import org.rhythmdesk.task.Progress;

/** Prints progress every few seconds, with the time left. */
public final class TerminalProgress implements Progress {
    private static final long INTERVAL_NANOS = 5_000_000_000L;

    private final PrintWriter err;
    private final long startNanos = System.nanoTime();
    private long printedNanos = startNanos;

    public TerminalProgress(PrintWriter err) {
        this.err = err;
    }

    @Override
    public synchronized void report(double fraction, String message) {
        long now = System.nanoTime();
        if (now - printedNanos >= INTERVAL_NANOS && fraction <= 0) {
            printedNanos = now;
            err.println("  0%  " + message);
        } else if (now - printedNanos >= INTERVAL_NANOS) {
            printedNanos = now;
            long leftSeconds = Math.round((now - startNanos) / 1e9 * (1 - fraction) / fraction);
            err.println(String.format(
                    Locale.ROOT,
                    "%3.0f%%  %s  (%d:%02d left)",
                    100 * fraction,
                    message,
                    leftSeconds / 60,
                    leftSeconds % 60));
        }
    }
}
