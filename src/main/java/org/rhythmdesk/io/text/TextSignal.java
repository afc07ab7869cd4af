package org.rhythmdesk.io.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Channel;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.TimeAxis;
import org.rhythmdesk.task.UserException;

/** One column of a text file, read in a single pass. */
record TextSignal(
        Path file, TextLines lines, Layout layout, ColumnRoles roles, Column signal, Consumer<String> warnings)
        implements Channel.Loader {
    /** This many rows in a row without numbers count as lost samples. Fewer are taken for spacing or a remark. */
    private static final int LEAST_RUN = 5;

    private static final Pattern SUMMARY =
            Pattern.compile("(?i)(grand )?total:?|sum(me)?:?|mean:?|average:?|gesamt:?|mittelwert:?");

    @Override
    public Channel.Samples load(int enough) throws IOException, UserException {
        Rows rows = new Rows();
        try (BufferedReader in = lines.source().open()) {
            int number = 0;
            for (String line = in.readLine(); line != null && rows.count < enough; line = in.readLine()) {
                if (number++ >= layout.firstRow()) {
                    rows.add(lines.repair().apply(line), number);
                }
            }
        }
        // A preview stops early, and what is said of a file must hold for all of it.
        Consumer<String> heard = enough == Channel.WHOLE ? warnings : warning -> {};
        if (rows.unreadable > 0) {
            heard.accept("Rows that hold no readable sample: " + rows.unreadable + ", the first on line "
                    + rows.firstUnreadable);
        }
        double statedRateHz = roles.statedRateHz();
        if (roles.time() == null || rows.count < 2) {
            return new Channel.Samples(statedRateHz, rows.evenlySpaced(heard));
        }
        rows.dropCutRow();
        rows.stampAll();
        rows.dropOtherSensors();
        rows.putInOrder();
        TimeAxis axis = new TimeAxis(rows.seconds, rows.count);
        if (axis.firstBackward() >= 0) {
            throw new UserException(
                    file,
                    "its time runs backward at data row " + (axis.firstBackward() + 1)
                            + "; sort the rows, or save each recording as a file of its own");
        }
        return axis.place(file, rows.values, statedRateHz, heard);
    }

    private final class Rows {
        private final Cells cells = new Cells(layout.separator());
        private final Clock clock = new Clock();
        private final @Nullable Column time = roles.time();
        private final @Nullable RowCounter counter =
                time == null && roles.counter() != null ? new RowCounter(roles.counter()) : null;
        private float[] values = new float[1 << 12];
        private double[] seconds = new double[time == null ? 0 : values.length];
        private int count;
        private int lastSample;
        private int unreadable;
        private int firstUnreadable;
        private int emptyRun;
        private int wordyRun;
        private int emptyPassed;

        void add(String line, int number) throws UserException {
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
            boolean unstamped = time != null && !Double.isNaN(value) && cells.isEmpty(time.index());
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
            if (time == null && counter == null && count > 0) {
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
            append(at, value);
            lastSample = readable ? count : lastSample;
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

        float[] evenlySpaced(Consumer<String> heard) throws UserException {
            if (emptyPassed > 0 && emptyPassed < count / 2) {
                heard.accept("Empty rows between samples were passed over: " + emptyPassed
                        + ". If they stand for lost samples, write NaN in them");
            }
            float[] samples = Arrays.copyOf(values, lastSample);
            return counter == null ? samples : counter.skips().insertedInto(samples, file, heard);
        }

        /** A logger that is stopped in mid-row leaves the first digits of a time. */
        void dropCutRow() {
            if (count > 2 && seconds[count - 1] < seconds[count - 2] && seconds[count - 2] > seconds[0]) {
                count--;
            }
        }

        /** Where only some rows have a time, the rest lie evenly between them, and at the same pace beyond them. */
        void stampAll() {
            int[] stamped = IntStream.range(0, count).anyMatch(i -> Double.isNaN(seconds[i]))
                    ? IntStream.range(0, count)
                            .filter(i -> !Double.isNaN(seconds[i]))
                            .toArray()
                    : new int[0];
            for (int s = 1; s < stamped.length; s++) {
                int before = stamped[s - 1];
                double step = (seconds[stamped[s]] - seconds[before]) / (stamped[s] - before);
                for (int i = s == 1 ? 0 : before; i < (s == stamped.length - 1 ? count : stamped[s]); i++) {
                    seconds[i] = seconds[before] + (i - before) * step;
                }
            }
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

        /** Turns round a file that lists its newest row first. */
        void putInOrder() {
            if (IntStream.range(1, count).allMatch(i -> seconds[i] <= seconds[i - 1])
                    && seconds[0] > seconds[count - 1]) {
                for (int i = 0, j = count - 1; i < j; i++, j--) {
                    double second = seconds[i];
                    float value = values[i];
                    seconds[i] = seconds[j];
                    values[i] = values[j];
                    seconds[j] = second;
                    values[j] = value;
                }
            }
        }
    }
}
