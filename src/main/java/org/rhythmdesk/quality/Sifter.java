package org.rhythmdesk.quality;

import java.util.Arrays;

/** Extracts the first intrinsic mode function of signals of one length, by sifting with natural cubic splines. */
final class Sifter {
    private final int length;
    private final Envelope upper;
    private final Envelope lower;

    Sifter(int length) {
        this.length = length;
        upper = new Envelope(length);
        lower = new Envelope(length);
    }

    /** Turns a signal into its first mode, in place; one too smooth to have a mode becomes zero. */
    void firstMode(float[] x, int sifts) {
        for (int sift = 0; sift < sifts; sift++) {
            if (!findExtrema(x)) {
                if (sift == 0) {
                    Arrays.fill(x, 0);
                }
                return;
            }
            upper.take(x, 1);
            lower.take(x, -1);
            solveBoth();
            upper.subtractHalfFrom(x);
            lower.subtractHalfFrom(x);
        }
    }

    /** Without branches, since in a noisy signal they cannot be predicted. Maxima and minima alternate. */
    private boolean findExtrema(float[] x) {
        int[] maxima = upper.knots;
        int[] minima = lower.knots;
        int maximaCount = 0;
        int minimaCount = 0;
        int wasFalling = Float.floatToRawIntBits(x[1] - x[0]) >>> 31;
        for (int i = 1; i < length - 1; i++) {
            int falling = Float.floatToRawIntBits(x[i + 1] - x[i]) >>> 31;
            maxima[maximaCount + 1] = i;
            minima[minimaCount + 1] = i;
            maximaCount += falling & ~wasFalling;
            minimaCount += wasFalling & ~falling;
            wasFalling = falling;
        }
        upper.last = maximaCount + 1;
        lower.last = minimaCount + 1;
        return maximaCount > 0 && minimaCount > 0;
    }

    /** The Thomas algorithm, on both envelopes at once so that one's divisions overlap the other's. */
    private void solveBoth() {
        int common = Math.min(upper.last, lower.last);
        for (int k = 1; k < common; k++) {
            upper.eliminate(k);
            lower.eliminate(k);
        }
        upper.finish(common);
        lower.finish(common);
    }

    private static final class Envelope {
        private final int[] knots;
        private final int[] knotAt;
        private final float[] heights;
        private final float[] widths;
        private final float[] inverseWidths;
        private final float[] slopes;
        private final float[] ratios;
        private final float[] bends;
        private final float[] cubics;
        private int last;

        Envelope(int length) {
            int most = length / 2 + 3;
            knots = new int[most];
            knotAt = new int[length];
            heights = new float[most];
            widths = new float[most];
            inverseWidths = new float[most];
            slopes = new float[most];
            ratios = new float[most];
            bends = new float[most];
            cubics = new float[most];
        }

        /** The ends take the nearest extremum's height, or their own if that lies further out. */
        void take(float[] x, int sign) {
            knots[last] = x.length - 1;
            for (int k = 1; k < last; k++) {
                heights[k] = x[knots[k]];
            }
            heights[0] = sign * Math.max(sign * x[0], sign * heights[1]);
            heights[last] = sign * Math.max(sign * x[x.length - 1], sign * heights[last - 1]);
            for (int k = 0; k < last; k++) {
                widths[k] = knots[k + 1] - knots[k];
                inverseWidths[k] = 1 / widths[k];
                slopes[k] = (heights[k + 1] - heights[k]) * inverseWidths[k];
            }
        }

        /** {@code bends} ends as half the second derivative at each knot. */
        void eliminate(int k) {
            float before = widths[k - 1];
            float pivot = 1 / (2 * (before + widths[k]) - before * ratios[k - 1]);
            ratios[k] = widths[k] * pivot;
            bends[k] = (3 * (slopes[k] - slopes[k - 1]) - before * bends[k - 1]) * pivot;
        }

        void finish(int eliminated) {
            for (int k = eliminated; k < last; k++) {
                eliminate(k);
            }
            float next = 0;
            for (int k = last - 1; k >= 0; k--) {
                float bend = bends[k] - ratios[k] * next;
                bends[k] = bend;
                slopes[k] -= widths[k] * (2 * bend + next) * (1f / 3);
                cubics[k] = (next - bend) * inverseWidths[k] * (1f / 3);
                knotAt[knots[k]] = 1;
                next = bend;
            }
        }

        void subtractHalfFrom(float[] x) {
            int k = -1;
            for (int i = 0; i < x.length; i++) {
                k += knotAt[i];
                float t = i - knots[k];
                x[i] -= 0.5f * (heights[k] + t * (slopes[k] + t * (bends[k] + t * cubics[k])));
            }
            Arrays.fill(knotAt, 0);
        }
    }
}
