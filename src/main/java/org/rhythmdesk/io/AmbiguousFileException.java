package org.rhythmdesk.io;

import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.task.UserException;

/** A file that can be read once the user answers a question. Its message names the option to pass. */
public final class AmbiguousFileException extends UserException {
    private static final long serialVersionUID = 1L;

    /** What the file leaves open. */
    public enum Question {
        LEAD,
        RATE
    }

    /**
     * The first samples of a lead, in the file's own unit.
     *
     * @param rateHz NaN if the file does not state it
     * @param calibrated whether the file fixes the unit
     */
    public record Preview(String name, double rateHz, boolean calibrated, float[] samples) {}

    private final Question question;
    private final transient List<Preview> leads;

    AmbiguousFileException(Path file, String problem, Question question, List<Preview> leads) {
        super(file, problem);
        this.question = question;
        this.leads = List.copyOf(leads);
    }

    public Question question() {
        return question;
    }

    /** Every lead of the file, in the order of {@link ReadOptions#channel()}'s indices. */
    public List<Preview> leads() {
        return leads;
    }

    /** Equal for files that are laid out alike, so that one answer serves a batch. */
    public String layout() {
        return question
                + leads.stream()
                        .map(lead -> lead.name() + "@" + lead.rateHz())
                        .toList()
                        .toString();
    }
}
