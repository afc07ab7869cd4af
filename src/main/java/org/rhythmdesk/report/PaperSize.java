package org.rhythmdesk.report;

import java.util.Locale;
import java.util.Set;

/** The sizes that a report is printed on, always in landscape, since ten seconds take 250 mm. */
public enum PaperSize {
    A4(297, 210),
    LETTER(279.4, 215.9);

    final double widthMm;
    final double heightMm;

    PaperSize(double widthMm, double heightMm) {
        this.widthMm = widthMm;
        this.heightMm = heightMm;
    }

    public static PaperSize usualIn(Locale locale) {
        return Set.of("US", "CA", "MX", "PH").contains(locale.getCountry()) ? LETTER : A4;
    }
}
