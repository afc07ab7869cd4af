package org.rhythmdesk.io.wfdb;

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
}
