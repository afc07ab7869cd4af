package org.rhythmdesk.review;

import java.text.Bidi;

/** Keeps a name in a right-to-left script from reordering the words and numbers around it. */
public final class TextDirection {
    private static final String LEFT_TO_RIGHT_MARK = "\u200e";

    private TextDirection() {}

    /** The text as one piece of a left-to-right line. Only right-to-left text is changed, by an invisible mark at each end. */
    public static String isolated(String text) {
        return Bidi.requiresBidi(text.toCharArray(), 0, text.length())
                ? LEFT_TO_RIGHT_MARK + text + LEFT_TO_RIGHT_MARK
                : text;
    }
}
