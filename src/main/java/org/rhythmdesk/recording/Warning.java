package org.rhythmdesk.recording;

/**
 * Something that a reader wants the user to know about a file. A program decides by the kind, since the wording may
 * change.
 *
 * @param kind what the warning is about
 * @param text the sentence to show
 */
public record Warning(Kind kind, String text) {
    /** What a warning is about. Later releases may add kinds. */
    public enum Kind {
        /** The file ends early. It may still be being written. */
        CUT_SHORT,
        /** The file fails a checksum or contradicts its own header. */
        DAMAGED,
        /** The rate or the samples' times were repaired, or are in doubt. */
        TIMING,
        /** The amplitude is uncalibrated or implausible. */
        AMPLITUDE,
        /** A lead was chosen without a name to go by, or holds no signal. */
        LEAD,
        /** A fact about the patient or the episode is unclear or unknown. */
        FACTS,
        /** Some of the file, or a file beside it, was not read. */
        LEFT_OUT,
        /** Something that the file does not state had to be assumed. */
        ASSUMED,
        /** The episode has no trace. */
        NO_TRACE,
        /** The sender has withdrawn the episode. */
        WITHDRAWN,
        /** The warning came as a sentence alone, from a program or from an earlier release's workspace. */
        UNSPECIFIED;

        /** Returns a warning of this kind with the given sentence. */
        public Warning because(String text) {
            return new Warning(this, text);
        }
    }
}
