package org.rhythmdesk.io.picture;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Sample;

/** The evenly spaced lines in a profile of darkness, found by how well the profile matches itself when shifted. */
final class Ruling {
    /** ECG paper is at least this many large cells wide, and a chart's grid is not. */
    private static final int FEWEST_CELLS = 13;
    /** More cells than this across a page are small ones. */
    private static final int MOST_CELLS = 68;

    private static final double LEAST_MATCH = 0.3;

    private final double[] ridges;
    private final double[] match;
    private final int from;
    private final int to;

    Ruling(double[] profile) {
        double[] sharp = ridges(profile, Math.max(4, profile.length / 250));
        // A frame or a rule must not outweigh the many faint lines.
        double cap = Math.max(1, Sample.of(sharp).quantile(0.985));
        ridges = new double[sharp.length];
        for (int i = 1; i < sharp.length - 1; i++) {
            ridges[i] = (Math.min(cap, sharp[i - 1]) + 2 * Math.min(cap, sharp[i]) + Math.min(cap, sharp[i + 1])) / 4;
        }
        int[] marked = IntStream.range(0, ridges.length)
                .filter(i -> ridges[i] > 0.2 * cap)
                .toArray();
        from = marked.length == 0 ? 0 : marked[0];
        to = marked.length == 0 ? 0 : marked[marked.length - 1] + 1;
        double mean = Arrays.stream(ridges, from, to).average().orElse(0);
        match = new double[(to - from) / 2 + 2];
        for (int lag = 0; lag < match.length; lag++) {
            for (int i = from; i + lag < to; i++) {
                match[lag] += (ridges[i] - mean) * (ridges[i + lag] - mean);
            }
            match[lag] /= Math.max(1, to - from - lag);
        }
    }

    /** How far each value stands above the mean of its neighbours. */
    static double[] ridges(double[] profile, int reach) {
        double[] sums = new double[profile.length + 1];
        for (int i = 0; i < profile.length; i++) {
            sums[i + 1] = sums[i] + profile[i];
        }
        double[] ridges = new double[profile.length];
        for (int i = 0; i < profile.length; i++) {
            int first = Math.max(0, i - reach);
            int end = Math.min(profile.length, i + reach + 1);
            ridges[i] = profile[i] - (sums[end] - sums[first]) / (end - first);
        }
        return ridges;
    }

    /** The pixels in a large cell of 5 mm, or NaN if the lines are not those of ECG paper. */
    double cell() {
        double width = to - from;
        if (width < 120) {
            return Double.NaN;
        }
        double best = best(Math.max(6, width / MOST_CELLS), width / FEWEST_CELLS, width / 3);
        double strength = strength(best, width / 3);
        if (!(strength > LEAST_MATCH)) {
            return Double.NaN;
        }
        // The best match may be at a multiple of the true distance.
        double finest = best;
        for (int parts = 2; best / parts >= 2.8; parts++) {
            finest = strength(best / parts, width / 3) > 0.8 * strength ? best / parts : finest;
        }
        return width / finest > MOST_CELLS ? 5 * finest : finest;
    }

    /** The distance near a given one at which the lines repeat over some cells; NaN if they do not. */
    double near(double cell, double tolerance, int cells) {
        double reach = Math.min(cells * cell * (1 + tolerance), match.length - 2);
        double best = best(cell * (1 - tolerance), cell * (1 + tolerance), reach);
        return strength(best, reach) > LEAST_MATCH ? best : Double.NaN;
    }

    private double best(double least, double most, double reach) {
        double best = least;
        double strongest = Double.NEGATIVE_INFINITY;
        for (double period = least; period <= most; period *= 1 + 0.1 / Math.max(10, reach)) {
            double strength = strength(period, reach);
            if (strength > strongest) {
                strongest = strength;
                best = period;
            }
        }
        return best;
    }

    private double strength(double period, double reach) {
        double sum = 0;
        int count = 0;
        for (double lag = period; lag <= reach && lag + 2 < match.length; lag += period, count++) {
            int whole = (int) Math.round(lag);
            double off = lag - whole;
            sum += match[whole]
                    + off * (match[whole + 1] - match[whole - 1]) / 2
                    + off * off * (match[whole + 1] - 2 * match[whole] + match[whole - 1]) / 2;
        }
        return count == 0 ? 0 : sum / count / match[0];
    }

    /** The place of the first of the heaviest lines that lie a given distance apart. */
    double phase(double period) {
        double best = 0;
        double most = Double.NEGATIVE_INFINITY;
        for (double phase = 0; phase < period; phase += 0.2) {
            double sum = 0;
            for (double place = phase; place < ridges.length - 1; place += period) {
                int whole = (int) place;
                sum += ridges[whole] + (place - whole) * (ridges[whole + 1] - ridges[whole]);
            }
            if (sum > most) {
                most = sum;
                best = phase;
            }
        }
        return best;
    }
}
