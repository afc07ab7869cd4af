package org.rhythmdesk.io;

import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.task.UserException;

/** A file that can be read once the user answers a question. Its message names the option to pass. */
public final class AmbiguousFileException extends UserException {
    private static final long serialVersionUID = 1L;

    /** What the file leaves open. */
    public enum Question {
        /** Which lead is the ECG. Answer with {@link ReadOptions#withChannel}. */
        LEAD,
        /** What the sampling rate is. Answer with {@link ReadOptions#withRateHz}. */
        RATE
    }

    /**
     * The first samples of a lead, in the file's own unit.
     *
     * @param name the lead's name in the file
     * @param rateHz NaN if the file does not state it
     * @param calibrated whether the file fixes the unit
     * @param samples the start of the lead, enough to show to the user
     */
    public record Preview(String name, double rateHz, boolean calibrated, float[] samples) {}

    private final Question question;
    private final transient List<Preview> leads;

    AmbiguousFileException(Path file, String problem, Question question, List<Preview> leads) {
        super(file, problem);
        this.question = question;
        this.leads = List.copyOf(leads);
    }

    /** The same question in other words. */
    AmbiguousFileException(String message, AmbiguousFileException original) {
        super(message, original);
        this.question = original.question;
        this.leads = original.leads;
    }

    /** Returns what has to be answered before the file can be read. A second question may follow the first. */
    public Question question() {
        return question;
    }

    /** Returns a preview of every lead of the file, in the order of {@link ReadOptions#channel()}'s indices. */
    public List<Preview> leads() {
        return leads;
    }

    /**
     * Returns a key that is equal for files with the same question, lead names and rates, so that one answer can serve
     * a whole batch. Compare it; do not parse it.
     */
    public String layout() {
        return question
                + leads.stream()
                        .map(lead -> lead.name() + "@" + lead.rateHz())
                        .toList()
                        .toString();
    }
}
