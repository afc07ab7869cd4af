package org.rhythmdesk.recording;

import java.util.Arrays;
import java.util.Optional;

/** What a sub-episode shows. */
public enum Label {
    NORMAL("normal", "Normal"),
    PAUSE("pause", "Pause"),
    TACHYCARDIA("tachycardia", "Tachycardia"),
    AF("af", "AF"),
    NOISE("noise", "Noise");

    private final String id;
    private final String title;

    Label(String id, String title) {
        this.id = id;
        this.title = title;
    }

    /** Returns the name that files and the command line use, such as {@code af}. */
    public String id() {
        return id;
    }

    /** Returns the name that screens and reports show, such as "AF". */
    public String title() {
        return title;
    }

    /**
     * Finds the label with a given {@link #id}.
     *
     * @param text the ID, in any letter case; spaces around it are ignored
     * @return the label, or empty if the text names none
     */
    public static Optional<Label> parse(String text) {
        String wanted = text.strip();
        return Arrays.stream(values())
                .filter(label -> label.id.equalsIgnoreCase(wanted))
                .findFirst();
    }
}
