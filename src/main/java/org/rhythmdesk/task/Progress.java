package org.rhythmdesk.task;

/** Receives reports of how far a long task has come, and can cancel the task. */
@FunctionalInterface
public interface Progress {
    /** Ignores every report, and never cancels. */
    Progress NONE = (fraction, message) -> {};

    /**
     * Reports progress. To cancel the task, an implementation throws {@link
     * java.util.concurrent.CancellationException}, which the task passes on to its caller.
     *
     * @param fraction how much is done, from 0 to 1
     * @param message a few words on the present step, to show to the user
     */
    void report(double fraction, String message);

    /**
     * Returns a receiver for one stage of the task, which passes its reports on to this one.
     *
     * @param from the fraction of the whole task at which the stage starts
     * @param to the fraction at which it ends
     */
    default Progress stage(double from, double to) {
        return (fraction, message) -> report(from + (to - from) * fraction, message);
    }
}
