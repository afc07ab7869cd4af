package org.rhythmdesk.io.picture;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.strip.Pulse;

/** Finds a calibration pulse among pixels: a bar on two straight legs of one length, with nothing between them. */
final class PicturedPulse {
    private PicturedPulse() {}

    /**
     * Looks near a place, in pixels.
     *
     * @param down 1 for a pulse that stands upright, and -1 for one that hangs, as on a page that is upside down
     */
    static @Nullable Pulse near(Ink ink, double fromX, double toX, double level, double millimetre, int down) {
        Pulse nearest = null;
        for (int y = (int) (level - 42 * millimetre); y < level + 42 * millimetre; y++) {
            for (int x = (int) fromX; x < toX; x++) {
                int start = x;
                while (ink.isPen(x, y)) {
                    x++;
                }
                boolean isBar = x - start >= 1.8 * millimetre
                        && x - start <= 13 * millimetre
                        && !ink.isPen((start + x) / 2, y - down);
                Pulse pulse = isBar ? under(ink, start, x, y, millimetre, down) : null;
                if (pulse != null
                        && (nearest == null || Math.abs(pulse.base() - level) < Math.abs(nearest.base() - level))) {
                    nearest = pulse;
                }
            }
        }
        return nearest;
    }

    private static @Nullable Pulse under(Ink ink, int left, int end, int y, double millimetre, int down) {
        int middle = (left + end) / 2;
        int pen = (int) IntStream.rangeClosed(0, (int) millimetre)
                .takeWhile(i -> ink.isPen(middle, y + down * i))
                .count();
        int first = leg(ink, left, y, pen, down);
        int second = leg(ink, end - 1, y, pen, down);
        int length = (first + second) / 2;
        if (pen > 0.8 * millimetre
                || length < 3.5 * millimetre
                || length > 42 * millimetre
                || Math.abs(first - second) > 0.1 * length + 1) {
            return null;
        }
        long filled = IntStream.range(pen + 1, length + 1)
                .filter(i -> ink.isPen(middle, y + down * i))
                .count();
        boolean closed = IntStream.range(left + pen, end - pen)
                .allMatch(x ->
                        IntStream.rangeClosed(-pen - 1, 0).anyMatch(off -> ink.isPen(x, y + down * (length + off))));
        boolean hasFoot = IntStream.rangeClosed(-pen - 1, 0)
                .anyMatch(off -> ink.isDark(left - 2, y + down * (length + off))
                        || ink.isDark(end + 1, y + down * (length + off)));
        return closed || !hasFoot || filled > 0.3 * length
                ? null
                : new Pulse(left + pen / 2.0, end - pen / 2.0, y + down * (length - pen / 2.0), length - pen);
    }

    /** The length of the longest straight leg within a pen's width of a place. */
    private static int leg(Ink ink, int x, int y, int pen, int down) {
        int longest = 0;
        for (int column = x - pen; column <= x + pen; column++) {
            int length = 1;
            while (ink.isPen(column, y + down * length) || length < pen + 1) {
                length++;
            }
            longest = Math.max(longest, length);
        }
        return longest;
    }
}
