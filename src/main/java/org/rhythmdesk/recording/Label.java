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

    /** The name in files and on the command line. */
    public String id() {
        return id;
    }

    /** The name on screens and in reports. */
    public String title() {
        return title;
    }

    public static Optional<Label> parse(String text) {
        String wanted = text.strip();
        return Arrays.stream(values())
                .filter(label -> label.id.equalsIgnoreCase(wanted))
                .findFirst();
    }
}
