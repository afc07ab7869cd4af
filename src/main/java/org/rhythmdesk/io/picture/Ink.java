package org.rhythmdesk.io.picture;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Sample;

/** The pixels of a straightened picture that belong to a pen, without the grid's. */
final class Ink {
    private static final byte BLANK = 0;
    private static final byte PEN = 1;
    private static final byte RULED = 2;
    private static final byte SEEN = 3;
    private static final byte BLOT = 4;

    final int width;
    final int height;
    private final byte[] kinds;

    /** How dark the blank paper, the heavy lines of the grid and the trace are in one colour. */
    record Levels(double paper, double grid, double trace) {
        static Levels of(Plane plane, List<Band> bands) {
            DoubleStream.Builder paper = DoubleStream.builder();
            DoubleStream.Builder grid = DoubleStream.builder();
            DoubleStream.Builder trace = DoubleStream.builder();
            for (Band band : bands) {
                double[] rows = plane.rowMeans(band.firstColumn(), band.lastColumn());
                double ruledRow = Sample.of(Arrays.copyOfRange(rows, band.top(), band.bottom()))
                        .quantile(0.5);
                for (double line = band.left() + band.cell(); line < band.right() - band.cell(); line += band.cell()) {
                    int between = (int) (line + band.cell() / 2);
                    int darkest = 0;
                    for (int y = band.top(); y < band.bottom(); y++) {
                        darkest = Math.max(darkest, plane.at(between, y));
                        if (y % 5 == 0 && rows[y] <= ruledRow) {
                            paper.add(plane.at(between, y));
                            grid.add(Math.max(plane.at((int) line, y), plane.at((int) line + 1, y)));
                        }
                    }
                    trace.add(darkest);
                }
            }
            return new Levels(
                    Sample.of(paper.build().toArray()).median(),
                    Sample.of(grid.build().toArray()).quantile(0.75),
                    Sample.of(trace.build().toArray()).quantile(0.6));
        }

        double contrast() {
            return trace - grid + 0.3 * (trace - paper);
        }

        double share(double fraction) {
            return paper + fraction * (trace - paper);
        }

        /** Whether darkness alone tells the trace from the grid. */
        boolean hasLightGrid() {
            return grid < share(0.45);
        }
    }

    /** @param blurred whether straightening has made the width of a line vary along it */
    Ink(Plane plane, List<Band> bands, Levels levels, boolean blurred) {
        width = plane.width();
        height = plane.height();
        kinds = new byte[width * height];
        double threshold = levels.hasLightGrid()
                ? Math.max(levels.share(0.42), levels.grid + 0.25 * (levels.trace - levels.grid))
                : levels.share(0.42);
        for (int i = 0; i < kinds.length; i++) {
            kinds[i] = (plane.values()[i] & 255) > threshold ? PEN : BLANK;
        }
        double faint = levels.hasLightGrid() ? threshold : levels.share(0.22);
        for (Band band : bands) {
            int margin = (int) (band.cell() / 2);
            int top = Math.max(1, band.top() - margin);
            int bottom = Math.min(height - 1, band.bottom() + margin);
            int left = Math.max(1, band.firstColumn() - 2 * margin);
            int right = Math.min(width - 1, band.lastColumn() + 2 * margin);
            boolean[] across = ruled(plane, faint, top, bottom, width, band.firstColumn(), band.lastColumn(), 1);
            boolean[] down = ruled(plane, faint, left, right, 1, band.top() + margin, band.bottom() - margin, width);
            erase(across, top, width, left, right, 1, blurred);
            erase(down, left, 1, top, bottom, width, blurred);
            for (int y = top; y < bottom; y++) {
                // The outermost columns have no neighbours to tell a rule by.
                kinds[y * width] = kinds[y * width] == BLANK ? BLANK : RULED;
                kinds[y * width + width - 1] = kinds[y * width + width - 1] == BLANK ? BLANK : RULED;
            }
        }
    }

    /** Adds those of some pale strokes that meet the pen's darker line. */
    void addStrokes(List<int[]> strokes) {
        List<int[]> meeting = strokes.stream()
                .filter(stroke -> Arrays.stream(stroke)
                        .anyMatch(pixel -> IntStream.range(0, 15)
                                .anyMatch(around ->
                                        isPen(pixel % width + around % 3 - 1, pixel / width + around / 3 - 2))))
                .toList();
        meeting.forEach(stroke -> Arrays.stream(stroke).forEach(pixel -> kinds[pixel] = PEN));
    }

    boolean isPen(int x, int y) {
        return x >= 0 && y >= 0 && x < width && y < height && kinds[y * width + x] == PEN;
    }

    boolean isRuled(int x, int y) {
        return y >= 0 && y < height && kinds[y * width + x] == RULED;
    }

    /** Whether a pixel is dark, be it from a pen or from a line of the grid. */
    boolean isDark(int x, int y) {
        return x >= 0 && y >= 0 && x < width && y < height && kinds[y * width + x] != BLANK;
    }

    /** Which of some parallel rows or columns of pixels are dark all along, give or take a pixel to either side. */
    private static boolean[] ruled(
            Plane plane, double faint, int first, int end, int sideways, int from, int to, int along) {
        byte[] values = plane.values();
        boolean[] ruled = new boolean[Math.max(0, end - first)];
        for (int line = first; line < end; line++) {
            int allowed = (int) (0.04 * (to - from));
            for (int i = from; i < to && allowed >= 0; i++) {
                int at = line * sideways + i * along;
                allowed -=
                        Math.max(values[at] & 255, Math.max(values[at - sideways] & 255, values[at + sideways] & 255))
                                        > faint
                                ? 0
                                : 1;
            }
            ruled[line - first] = allowed >= 0 && to > from;
        }
        return ruled;
    }

    /** Erases each ruled line wherever it is no thicker than usual, and so keeps what crosses it or runs along it. */
    private void erase(boolean[] ruled, int first, int sideways, int from, int to, int along, boolean blurred) {
        int lines = sideways == 1 ? width : height;
        for (int start = 0, end = 0; start < ruled.length; start = ++end) {
            while (end < ruled.length && ruled[end]) {
                end++;
            }
            if (end == start || to <= from) {
                continue;
            }
            int[] starts = new int[to - from];
            double[] thicknesses = new double[to - from];
            for (int i = from; i < to; i++) {
                int low = first + start;
                while (low < first + end && kinds[low * sideways + i * along] != PEN) {
                    low++;
                }
                int high = low;
                if (low < first + end) {
                    while (low > 0 && high - low < 20 && kinds[(low - 1) * sideways + i * along] == PEN) {
                        low--;
                    }
                    while (high < lines && high - low < 40 && kinds[high * sideways + i * along] == PEN) {
                        high++;
                    }
                }
                starts[i - from] = low;
                thicknesses[i - from] = high - low;
            }
            double usual = Sample.of(thicknesses).quantile(blurred ? 0.75 : 0.35);
            for (int i = from; i < to; i++) {
                for (int k = 0; thicknesses[i - from] <= Math.max(1, usual) && k < thicknesses[i - from]; k++) {
                    kinds[(starts[i - from] + k) * sideways + i * along] = RULED;
                }
            }
        }
    }

    /** Erases the dots of a grid, specks, and letters that touch nothing: every blot that fits within a square. A small wave that stands on a ruled line stays. */
    void eraseBlots(double side) {
        int[] blot = new int[1024];
        for (int seed = 0; seed < kinds.length; seed++) {
            if (kinds[seed] != PEN) {
                continue;
            }
            int count = 1;
            blot[0] = seed;
            kinds[seed] = SEEN;
            int left = width;
            int right = 0;
            int bottom = 0;
            int feet = 0;
            for (int next = 0; next < count; next++) {
                int x = blot[next] % width;
                int y = blot[next] / width;
                left = Math.min(left, x);
                right = Math.max(right, x);
                bottom = Math.max(bottom, y);
                feet += isRuled(x, y + 1) || isRuled(x, y - 1) ? 1 : 0;
                blot = count + 9 > blot.length ? Arrays.copyOf(blot, 2 * blot.length) : blot;
                for (int around = 0; around < 9; around++) {
                    if (isPen(x + around % 3 - 1, y + around / 3 - 1)) {
                        blot[count] = blot[next] + (around / 3 - 1) * width + around % 3 - 1;
                        kinds[blot[count++]] = SEEN;
                    }
                }
            }
            boolean isWave = feet >= 2 && right - left > 0.2 * side;
            for (int i = 0; !isWave && right - left < side && bottom - seed / width < side && i < count; i++) {
                kinds[blot[i]] = BLOT;
            }
        }
        for (int i = 0; i < kinds.length; i++) {
            kinds[i] = kinds[i] == SEEN ? PEN : kinds[i];
        }
    }
}
