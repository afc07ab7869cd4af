package org.rhythmdesk.io.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Sample;

/**
 * How much darker each pixel is than the grid alone would make it. A pen that moves fast leaves a stroke that may be
 * paler than the grid's lines, so darkness alone cannot find it.
 */
final class Relief {
    /** The grid's darkness is taken anew over this many cells, since a scan is never quite even. */
    private static final int TILE_CELLS = 12;

    private static final int SAMPLED_PIXELS = 31;

    private final Plane excess;
    private final double millimetre;
    /** How many pixels a stroke can reach to either side of its crest. */
    private final int side;

    private final double noise;
    private final double contrast;

    Relief(Plane plane, List<Band> bands, Ink.Levels levels) {
        excess = new Plane(plane.width(), plane.height());
        millimetre = bands.get(0).cell() / 5;
        side = (int) Math.max(2, Math.round(0.4 * millimetre));
        contrast = levels.trace() - levels.paper();
        for (int i = 0; i < bands.size(); i++) {
            Band band = bands.get(i);
            int top = (int) Math.max(
                    i == 0 ? 0 : (bands.get(i - 1).bottom() + band.top()) / 2.0, band.top() - band.cell());
            int bottom = (int) Math.min(
                    i + 1 == bands.size()
                            ? plane.height()
                            : (band.bottom() + bands.get(i + 1).top()) / 2.0,
                    band.bottom() + band.cell());
            int slabs = (int) Math.max(1, (band.bottom() - band.top()) / (TILE_CELLS * band.cell()));
            for (int slab = 0; slab < slabs; slab++) {
                subtractGrid(
                        plane,
                        band,
                        top + (bottom - top) * slab / slabs,
                        top + (bottom - top) * (slab + 1) / slabs,
                        levels);
            }
        }
        Band band = bands.get(0);
        int across = band.lastColumn() - band.firstColumn();
        long area = (long) across * (band.bottom() - band.top());
        // Lines cover well under a tenth of the paper, so this is the grain of the paper and of the compression.
        noise = Sample.of(
                        0,
                        9973,
                        i -> excess.at(
                                band.firstColumn() + (int) (i * area / 9973 % across),
                                band.top() + (int) (i * area / 9973 / across)))
                .quantile(0.88);
    }

    private void subtractGrid(Plane plane, Band band, int top, int bottom, Ink.Levels levels) {
        int first = Math.max(top, band.top());
        int end = Math.min(bottom, band.bottom());
        int[] columns = new int[plane.width()];
        for (int x = 0; x < columns.length; x++) {
            columns[x] = ruling(plane, first * plane.width() + x, plane.width(), end - first, levels);
        }
        int tiles = (int) Math.max(1, (band.right() - band.left()) / (TILE_CELLS * band.cell()));
        int edge = (int) Math.max(0, band.left() - band.cell());
        int across = (int) Math.min(plane.width(), band.right() + band.cell()) - edge;
        for (int tile = 0; tile < tiles; tile++) {
            int left = edge + across * tile / tiles;
            int right = edge + across * (tile + 1) / tiles;
            int blank = (int) Sample.of(left, right, x -> columns[x]).quantile(0.3);
            for (int y = top; y < bottom; y++) {
                int row = Math.max(0, ruling(plane, y * plane.width() + left, 1, right - left, levels) - blank);
                for (int x = left; x < right; x++) {
                    int grid = Math.max(columns[x], blank + row) + Math.min(Math.max(0, columns[x] - blank), row) / 2;
                    excess.values()[y * plane.width() + x] = (byte) Math.max(0, plane.at(x, y) - grid);
                }
            }
        }
    }

    /** The darkness that a row or column of pixels has for most of its length; a trace along it does not count. */
    private static int ruling(Plane plane, int start, int step, int count, Ink.Levels levels) {
        int[] some = new int[SAMPLED_PIXELS];
        Arrays.setAll(some, i -> plane.values()[start + step * (Math.max(0, count) * i / SAMPLED_PIXELS)] & 255);
        Arrays.sort(some);
        return (int) Math.max(
                some[2], Math.min(some[(int) (0.4 * SAMPLED_PIXELS)], Math.max(levels.grid(), levels.share(0.3))));
    }

    /** The pixels of each stroke that is plainly ink. */
    List<int[]> clearStrokes() {
        return strokes(Math.max(0.14 * contrast, 2.5 * noise), 0.8 * millimetre);
    }

    /** Strokes that may be ink: enough for a doubt, and too little for a trace. */
    List<int[]> faintStrokes() {
        return strokes(Math.max(0.07 * contrast, 1.8 * noise), 2 * millimetre);
    }

    /** Connects the crests of steep lines, also across the grid's lines, where a pale one does not show. */
    private List<int[]> strokes(double least, double shortest) {
        int width = excess.width();
        byte[] values = excess.values();
        BitSet crests = new BitSet(values.length);
        for (int i = side; i < values.length - width - side; i++) {
            int value = values[i] & 255;
            if (value > least
                    && value >= (values[i - 1] & 255)
                    && value > (values[i + 1] & 255)
                    && value - Math.min(values[i - side] & 255, values[i + side] & 255) > 0.7 * least) {
                crests.set(i);
            }
        }
        int leap = (int) Math.max(2, Math.round(0.4 * millimetre + 1));
        List<int[]> strokes = new ArrayList<>();
        int[] found = new int[1024];
        for (int seed = crests.nextSetBit(0); seed >= 0; seed = crests.nextSetBit(seed)) {
            crests.clear(seed);
            found[0] = seed;
            int count = 1;
            int lowest = seed;
            for (int next = 0; next < count; next++) {
                lowest = Math.max(lowest, found[next]);
                found = count + 6 * leap + 3 > found.length ? Arrays.copyOf(found, 2 * found.length) : found;
                for (int around = 0; around < 3 * (2 * leap + 1); around++) {
                    int pixel = found[next] + (around / 3 - leap) * width + around % 3 - 1;
                    if (pixel >= 0 && crests.get(pixel)) {
                        crests.clear(pixel);
                        found[count++] = pixel;
                    }
                }
            }
            int height = lowest / width - seed / width + 1;
            if (height >= Math.max(4, shortest) && count >= 0.7 * height) {
                strokes.add(closed(found, count, leap));
            }
        }
        return strokes;
    }

    /** Gives a crest its flanks, and closes the leaps that it took. */
    private int[] closed(int[] crest, int count, int leap) {
        int width = excess.width();
        int[] sorted = Arrays.copyOf(crest, count);
        Arrays.sort(sorted);
        IntStream.Builder pixels = IntStream.builder();
        for (int pixel : sorted) {
            int below = 1;
            while (below <= leap && !holdsNear(sorted, pixel + below * width)) {
                below++;
            }
            int left = flank(pixel, -1);
            int right = flank(pixel, 1);
            for (int down = 0; down < (below > leap ? 1 : below); down++) {
                int row = down * width;
                IntStream.rangeClosed(left, right).map(flank -> flank + row).forEach(pixels::add);
            }
        }
        return pixels.build().toArray();
    }

    /** The last pixel to one side of a crest that still belongs to its stroke. */
    private int flank(int crest, int direction) {
        byte[] values = excess.values();
        int last = crest;
        while (Math.abs(last - crest) < side && (values[last + direction] & 255) > 0.3 * (values[crest] & 255)) {
            last += direction;
        }
        return last;
    }

    private static boolean holdsNear(int[] sorted, int pixel) {
        int at = Arrays.binarySearch(sorted, pixel - 1);
        return at >= 0 || -at - 1 < sorted.length && sorted[-at - 1] <= pixel + 1;
    }
}
