package org.rhythmdesk.dsp;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds peaks as SciPy's {@code find_peaks} does with a height and a distance, on which published methods rely. */
public final class LocalMaxima {
    private LocalMaxima() {}

    /**
     * The indices, in order, of maxima at least as high as {@code height}. A flat top counts once, at its middle, and
     * the ends never count. Of two maxima closer than {@code distanceSamples}, the higher stays.
     */
    public static int[] find(float[] signal, double height, int distanceSamples) {
        IntStream.Builder found = IntStream.builder();
        int i = 1;
        while (i < signal.length - 1) {
            int after = i + 1;
            if (signal[i] > signal[i - 1] && signal[i] >= height) {
                while (after < signal.length - 1 && signal[after] == signal[i]) {
                    after++;
                }
                if (signal[after] < signal[i]) {
                    found.add((i + after - 1) / 2);
                }
            }
            i = after;
        }
        return spaced(found.build().toArray(), signal, distanceSamples);
    }

    private static int[] spaced(int[] peaks, float[] signal, int distanceSamples) {
        boolean[] dropped = new boolean[peaks.length];
        Integer[] highestFirst = IntStream.range(0, peaks.length).boxed().toArray(Integer[]::new);
        Arrays.sort(highestFirst, (a, b) -> Float.compare(signal[peaks[b]], signal[peaks[a]]));
        for (int p : highestFirst) {
            if (dropped[p]) {
                continue;
            }
            for (int q = p - 1; q >= 0 && peaks[p] - peaks[q] < distanceSamples; q--) {
                dropped[q] = true;
            }
            for (int q = p + 1; q < peaks.length && peaks[q] - peaks[p] < distanceSamples; q++) {
                dropped[q] = true;
            }
        }
        return IntStream.range(0, peaks.length)
                .filter(p -> !dropped[p])
                .map(p -> peaks[p])
                .toArray();
    }
}
