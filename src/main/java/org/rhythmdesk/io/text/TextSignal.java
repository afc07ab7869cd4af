package org.rhythmdesk.io.text;

import static org.rhythmdesk.recording.Warning.Kind.DAMAGED;
import static org.rhythmdesk.recording.Warning.Kind.TIMING;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.TimedLoader;
import org.rhythmdesk.io.source.timing.Skips;
import org.rhythmdesk.io.source.timing.TimedRows;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** One column of a text file, read in a single pass. */
record TextSignal(
        Path file,
        TextLines lines,
        Layout layout,
        ColumnRoles roles,
        Column signal,
        double scale,
        Consumer<Warning> warnings)
        implements TimedLoader {
    /** This many rows in a row without numbers count as lost samples. Fewer are taken for spacing or a remark. */
    private static final int LEAST_RUN = 5;

    private static final Pattern SUMMARY =
            Pattern.compile("(?i)(grand )?total:?|sum(me)?:?|mean:?|average:?|gesamt:?|mittelwert:?");

    @Override
    public Channel.Samples load(int enough, double givenHz) throws IOException, UserException {
        long expected = enough == Channel.WHOLE ? lines.rows().samples() : 0;
        // The rows as they are read, with their times, and the evenly spaced copy.
        Limits.checkHeld(file, expected * (2.0 * Float.BYTES + (roles.time() == null ? 0 : Double.BYTES)));
        Rows rows = new Rows(
                (int) Math.min(expected, Limits.SAMPLES), Double.isNaN(givenHz) ? roles.likelyRateHz() : givenHz);
        try (BufferedReader in = lines.source().open()) {
            int number = 0;
            for (String line = in.readLine(); line != null && rows.count < enough; line = in.readLine()) {
                if (number++ >= layout.firstRow()) {
                    rows.add(lines.repair().apply(line), number);
                }
            }
        }
        // A preview stops early, and what is said of a file must hold for all of it.
        Consumer<Warning> heard = enough == Channel.WHOLE ? warnings : warning -> {};
        if (rows.unreadable > 0) {
            heard.accept(DAMAGED.because("Rows that hold no readable sample: " + rows.unreadable
                    + ", the first on line " + rows.firstUnreadable));
        }
        if (rows.joinedBlocks > 0) {
            heard.accept(
                    TIMING.because(
                            "Its header repeats, and does not say when each block starts; the blocks follow each other without the time between them"));
        }
        double statedRateHz = roles.statedRateHz();
        if (roles.time() == null || rows.count < 2) {
            return new Channel.Samples(statedRateHz, rows.evenlySpaced(heard));
        }
        rows.dropOtherSensors();
        TimedRows timed = new TimedRows(file, rows.seconds, rows.values, rows.count);
        // A preview is only looked at, so times that would be refused do not hold it up.
        return timed.place(statedRateHz, enough == Channel.WHOLE ? givenHz : rows.likelyRateHz, heard);
    }

    private final class Rows {
        private final Cells cells = new Cells(layout.separator());
        private final Clock clock = new Clock();
        private final @Nullable Column time = roles.time();
        private final Skips skips = new Skips();
        private final @Nullable RowCounter counter =
                time == null && roles.counter() != null ? new RowCounter(roles.counter(), skips) : null;
        private final HeaderBlocks blocks = new HeaderBlocks(
                file, lines.head().subList(0, layout.firstRow()), lines.head().get(layout.firstRow()));
        private final double likelyRateHz;
        private float[] values;
        private double[] seconds;
        private int blockStart;
        private double blockOffsetSeconds;
        private int joinedBlocks;
        private int count;
        private int lastSample;
        private int unreadable;
        private int firstUnreadable;
        private int emptyRun;
        private int wordyRun;
        private int emptyPassed;

        Rows(int expected, double likelyRateHz) {
            this.likelyRateHz = likelyRateHz;
            values = new float[Math.max(1 << 12, expected)];
            seconds = new double[time == null ? 0 : values.length];
        }

        void add(String line, int number) throws UserException {
            if (blocks.takes(line, number)) {
                return;
            }
            // A data frame writes a lone missing value as a pair of quotes.
            if (cells.of(line).filled() == 0 && !(time == null && line.equals("\"\""))) {
                emptyRun++;
                return;
            }
            if (Character.isLetter(line.charAt(0))
                    && SUMMARY.matcher(cells.text(0)).matches()) {
                return;
            }
            double value = cells.number(signal.index(), signal.decimalMark());
            double at = time == null
                    ? 0
                    : time.clock()
                            ? clock.seconds(cells.text(time.index()))
                            : cells.number(time.index(), time.decimalMark()) * roles.secondsPerUnit();
            boolean unstamped = time != null
                    && !Double.isNaN(value)
                    && Double.isNaN(at)
                    && (cells.isEmpty(time.index()) || Numbers.isMissing(cells.text(time.index())));
            boolean readable = unstamped
                    || Double.isFinite(at) && (!Double.isNaN(value) || Numbers.isMissing(cells.text(signal.index())));
            if (!readable && unreadable++ == 0) {
                firstUnreadable = number;
            }
            // A line of words, such as a repeated header, takes no sample's place; a damaged number does.
            if (!readable && (!Double.isFinite(at) || time == null && !line.matches("\\W*\\d.*"))) {
                wordyRun++;
                return;
            }
            if (blocks.isOpen()) {
                startBlock(at);
            } else if (time == null && counter == null && count > 0) {
                int lost = (emptyRun < LEAST_RUN ? 0 : emptyRun) + (wordyRun < LEAST_RUN ? 0 : wordyRun);
                for (int i = 0; i < lost; i++) {
                    append(0, Double.NaN);
                }
                emptyPassed += emptyRun < LEAST_RUN ? emptyRun : 0;
            }
            emptyRun = 0;
            wordyRun = 0;
            if (counter != null) {
                counter.add(cells, count);
            }
            append(at + blockOffsetSeconds, value * scale);
            lastSample = readable ? count : lastSample;
        }

        /** Places a block after the one before it, unless its own times already do. */
        private void startBlock(double at) {
            double end = time == null || count == 0 ? count / likelyRateHz : seconds[count - 1] + 1 / likelyRateHz;
            double pause = blocks.pauseAfter(end - (time == null ? blockStart / likelyRateHz : seconds[blockStart]));
            blockStart = count;
            if (time == null || count > 0 && at + blockOffsetSeconds < seconds[count - 1]) {
                joinedBlocks += Double.isNaN(pause) ? 1 : 0;
                pause = Double.isNaN(pause) ? 0 : pause;
                if (time != null) {
                    blockOffsetSeconds = end + pause - at;
                } else if (pause > 0) {
                    skips.add(count, pause * likelyRateHz);
                }
            }
        }

        private void append(double at, double value) throws UserException {
            if (count == values.length) {
                Limits.checkLength(file, count + 1.0);
                values = Arrays.copyOf(values, count + count / 2);
                seconds = time == null ? seconds : Arrays.copyOf(seconds, values.length);
            }
            if (time != null) {
                seconds[count] = at;
            }
            values[count++] = (float) value;
        }

        float[] evenlySpaced(Consumer<Warning> heard) throws UserException {
            if (emptyPassed > 0 && emptyPassed < count / 2) {
                heard.accept(TIMING.because("Empty rows between samples were passed over: " + emptyPassed
                        + ". If they stand for lost samples, write NaN in them"));
            }
            float[] samples = Arrays.copyOf(values, lastSample);
            return skips.insertedInto(samples, file, heard);
        }

        /** Where sensors of different rates share a file, the others' rows leave this column empty again and again. */
        void dropOtherSensors() {
            long holes = IntStream.range(1, count)
                    .filter(i -> Float.isNaN(values[i]) && !Float.isNaN(values[i - 1]))
                    .count();
            if (layout.columns().size() > 2 && holes > Math.max(Layout.LEAST_ROWS, count / 100)) {
                int kept = 0;
                for (int i = 0; i < count; i++) {
                    if (!Float.isNaN(values[i])) {
                        seconds[kept] = seconds[i];
                        values[kept++] = values[i];
                    }
                }
                count = kept;
            }
        }
    }
}
