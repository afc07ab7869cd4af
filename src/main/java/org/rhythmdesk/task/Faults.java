package org.rhythmdesk.task;

/** What to tell the user, and what to log, about a failure that is the program's fault. */
public final class Faults {
    private Faults() {}

    public static String describe(Throwable fault) {
        return fault instanceof OutOfMemoryError
                ? "There is not enough memory for this. Nothing that was saved is affected."
                : "Something went wrong inside RhythmDesk (" + fault.getClass().getSimpleName()
                        + "). Nothing that was saved is affected; the log has the details.";
    }

    /** The same stack traces without the messages, which can quote a file name, a note or a patient. */
    public static Throwable withoutMessages(Throwable fault) {
        Throwable cause = fault.getCause();
        Throwable copy = new Throwable(fault.getClass().getName(), cause == null ? null : withoutMessages(cause));
        copy.setStackTrace(fault.getStackTrace());
        return copy;
    }
}
