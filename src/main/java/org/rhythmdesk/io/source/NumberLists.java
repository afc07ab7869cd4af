package org.rhythmdesk.io.source;

import java.util.StringTokenizer;

/** Samples that are written as numbers between spaces, as in HL7's and FHIR's waveforms. */
public final class NumberLists {
    private NumberLists() {}

    /** Whatever is no number, such as FHIR's {@code E} for an error, is NaN. */
    public static float[] parse(String text) {
        StringTokenizer words = new StringTokenizer(text);
        float[] values = new float[words.countTokens()];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) number(words.nextToken(), Double.NaN);
        }
        return values;
    }

    public static double number(String text, double otherwise) {
        try {
            return Double.parseDouble(text);
        } catch (NumberFormatException notANumber) {
            return otherwise;
        }
    }
}
