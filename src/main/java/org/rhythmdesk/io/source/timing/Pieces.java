package org.rhythmdesk.io.source.timing;

import java.util.stream.IntStream;

/** Tells whether the rows of a table are consecutive pieces of one signal, and not signals of the same moment. */
public final class Pieces {
    /** One seam can be smooth by chance, so two pieces are only a suspicion. */
    public static final int LEAST_CERTAIN = 3;

    /** No ECG has this many leads, so smooth seams need no other evidence. */
    private static final int MANY_PIECES = 25;

    private static final int SEAM_SAMPLES = 8;
    private static final int JUDGED_PIECES = 200;
    private static final int JUDGED_SAMPLES = 5000;

    /** Gives one sample of one piece. */
    @FunctionalInterface
    public interface Values {
        double at(int piece, int sample);
    }

    private Pieces() {}

    /** Whether each piece starts where the one before it ended, and their beats do not coincide as those of leads do. */
    public static boolean followEachOther(int pieces, int length, Values values) {
        int judged = Math.min(pieces, JUDGED_PIECES);
        if (judged < 2 || length < 3) {
            return false;
        }
        int near = Math.min(SEAM_SAMPLES, length - 1);
        double seams = 0;
        double steps = 0;
        double others = 0;
        // Leads that start and end on the baseline have smooth seams too, but lead back to their own starts as well.
        double loops = 0;
        for (int p = 1; p < judged; p++) {
            double end = values.at(p - 1, length - 1);
            seams += Math.abs(values.at(p, 0) - end);
            loops += Math.abs(values.at(p - 1, 0) - end);
            others += pieces > length
                    ? Math.min(
                            Math.abs(values.at(p, 0) - values.at(p - 1, 0)), Math.abs(values.at(p, length - 1) - end))
                    : meanDistance(end, values, p, length);
            for (int i = 0; i < near; i++) {
                steps += (slope(values, p, i) + slope(values, p - 1, length - 2 - i)) / (2 * near);
            }
        }
        return seams <= 2.5 * steps
                && seams < 0.8 * loops
                && (pieces > length
                        ? seams < 0.8 * others
                        : seams < 0.5 * others && (pieces >= MANY_PIECES || areAlikeButApart(judged, length, values)));
    }

    private static double meanDistance(double from, Values values, int piece, int length) {
        return IntStream.range(0, Math.min(length, JUDGED_SAMPLES))
                .mapToDouble(i -> Math.abs(values.at(piece, i) - from))
                .average()
                .orElse(0);
    }

    /** Pieces of one signal are equally rough, and their steep parts fall at different places. */
    private static boolean areAlikeButApart(int pieces, int length, Values values) {
        int count = Math.min(length - 1, JUDGED_SAMPLES);
        double correlation = 0;
        double roughnessRatio = 0;
        for (int p = 1; p < pieces; p++) {
            double sumA = 0;
            double sumB = 0;
            double aa = 0;
            double bb = 0;
            double ab = 0;
            for (int i = 0; i < count; i++) {
                double a = slope(values, p - 1, i);
                double b = slope(values, p, i);
                sumA += a;
                sumB += b;
                aa += a * a;
                bb += b * b;
                ab += a * b;
            }
            correlation +=
                    (ab - sumA * sumB / count) / Math.sqrt((aa - sumA * sumA / count) * (bb - sumB * sumB / count));
            roughnessRatio += Math.abs(Math.log(sumA / sumB));
        }
        return correlation < 0.6 * (pieces - 1) && roughnessRatio < Math.log(1.6) * (pieces - 1);
    }

    private static double slope(Values values, int piece, int sample) {
        return Math.abs(values.at(piece, sample + 1) - values.at(piece, sample));
    }
}
