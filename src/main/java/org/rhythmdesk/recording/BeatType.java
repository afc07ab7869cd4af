package org.rhythmdesk.recording;

import java.util.Locale;

/** Where a heartbeat came from, in the classes of ANSI/AAMI EC57. */
public enum BeatType {
    /** A sinus beat, a conducted beat in AF or a junctional escape beat, with or without bundle branch block. */
    NORMAL('N'),
    /** A supraventricular ectopic beat. */
    SUPRAVENTRICULAR('S'),
    /** A premature ventricular beat or a ventricular escape beat. */
    VENTRICULAR('V'),
    /** A beat that follows a ventricular pacing spike. */
    PACED('P'),
    /** A beat whose type cannot be told. */
    UNKNOWN('Q');

    private final char letter;

    BeatType(char letter) {
        this.letter = letter;
    }

    /** Returns the name on screens. */
    public String title() {
        return this == UNKNOWN
                ? "Cannot tell"
                : name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
    }

    /** Returns the letter that stands for this type on screen, in JSON and in tables. */
    public char letter() {
        return letter;
    }

    /**
     * Finds the type that a letter stands for.
     *
     * @param letter one of N, S, V, P and Q, in upper case
     * @return the type, or {@link #UNKNOWN} for any other letter
     */
    public static BeatType ofLetter(char letter) {
        for (BeatType type : values()) {
            if (type.letter == letter) {
                return type;
            }
        }
        return UNKNOWN;
    }
}
