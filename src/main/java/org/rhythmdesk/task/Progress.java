package org.rhythmdesk.task;

/** Hears how far long work has come, and can stop it. */
@FunctionalInterface
public interface Progress {
    Progress NONE = (fraction, message) -> {};

    /**
     * Reports progress from 0 to 1. To cancel, an implementation throws {@link java.util.concurrent.CancellationException},
     * which the work lets pass.
     */
    void report(double fraction, String message);

    /** The progress of one stage, which fills the range between two fractions of this one. */
    default Progress stage(double from, double to) {
        return (fraction, message) -> report(from + (to - from) * fraction, message);
    }
}
