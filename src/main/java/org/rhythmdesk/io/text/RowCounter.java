package org.rhythmdesk.io.text;

import java.util.Arrays;
import org.rhythmdesk.io.source.timing.Skips;

/** Finds lost rows by the skips in a column that numbers them. */
final class RowCounter {
    private final Column column;
    private final Skips skips;

    /** Where the count starts again, if that is a power of two; else infinite. */
    private final double modulus;

    private double previous = Double.NaN;
    private double unconfirmed;

    RowCounter(Column column, Skips skips) {
        this.skips = skips;
        this.column = column;
        long top = (long) Arrays.stream(column.head()).max().orElse(0) + 1;
        modulus = column.startsAgain() && Long.bitCount(top) == 1 ? top : Double.POSITIVE_INFINITY;
    }

    /** A skip counts once the next row goes on from it, so that one damaged number opens no gap. */
    void add(Cells row, int sample) {
        double number = row.number(column.index(), column.decimalMark());
        double step = number < previous && Double.isFinite(modulus) ? number - previous + modulus : number - previous;
        if (step == 1 && unconfirmed >= 1) {
            skips.add(sample - 1, unconfirmed);
        }
        unconfirmed = unconfirmed == 0 ? step - 1 : 0;
        previous = number;
    }
}
