package org.rhythmdesk.io.source;

import java.util.stream.DoubleStream;

/** Samples that are written as numbers between spaces, as in HL7's and FHIR's waveforms. */
public final class NumberLists {
    private NumberLists() {}

    /** Whatever is no number, such as FHIR's {@code E} for an error, is NaN. */
    public static float[] parse(String text) {
        DoubleStream.Builder numbers = DoubleStream.builder();
        for (java.util.StringTokenizer words = new java.util.StringTokenizer(text); words.hasMoreTokens(); ) {
            numbers.add(number(words.nextToken(), Double.NaN));
        }
        double[] wide = numbers.build().toArray();
        float[] values = new float[wide.length];
        for (int i = 0; i < wide.length; i++) {
            values[i] = (float) wide[i];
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
