package org.rhythmdesk.io.wfdb;

import org.rhythmdesk.recording.BeatType;

/**
 * One entry of a WFDB annotation file.
 *
 * @param symbol the mnemonic, such as {@code N} for a normal beat, {@code V} for a ventricular one or {@code +} for a
 *     change of rhythm
 * @param note the auxiliary text, such as {@code (AFIB}; empty if there is none
 */
public record Annotation(double seconds, char symbol, String note) {
    private static final String BEAT_SYMBOLS = "NLRBAaJSVrFejnE/fQ?";

    public boolean isBeat() {
        return BEAT_SYMBOLS.indexOf(symbol) >= 0;
    }

    /** Returns a beat's class in EC57. A fusion beat belongs to two classes, and so is of unknown type. */
    public BeatType beatType() {
        return switch (symbol) {
            case 'N', 'L', 'R', 'B', 'e', 'j', 'n' -> BeatType.NORMAL;
            case 'A', 'a', 'J', 'S' -> BeatType.SUPRAVENTRICULAR;
            case 'V', 'E', 'r' -> BeatType.VENTRICULAR;
            case '/' -> BeatType.PACED;
            default -> BeatType.UNKNOWN;
        };
    }
}
