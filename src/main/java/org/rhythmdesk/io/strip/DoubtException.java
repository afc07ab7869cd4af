package org.rhythmdesk.io.strip;

/** The strips of an episode cannot be read with confidence. The message says why, starting in lower case. */
final class DoubtException extends Exception {
    private static final long serialVersionUID = 1L;

    DoubtException(String why) {
        super(why);
    }
}
