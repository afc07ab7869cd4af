package org.rhythmdesk.io.variables;

import static org.rhythmdesk.recording.Warning.Kind.ASSUMED;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.TimedLoader;
import org.rhythmdesk.io.source.timing.Pieces;
import org.rhythmdesk.io.source.timing.TimeAxis;
import org.rhythmdesk.io.source.timing.TimedRows;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Turns a file's named arrays into channels. A matrix has a signal along its longer side, unless it is one in pieces. */
public final class VariableSignals {
    private static final int JUDGED_TIMES = 20_000;

    private record Times(Grid grid, double secondsPerUnit, double rateHz) {
        double[] seconds() {
            return IntStream.range(0, grid.length())
                    .mapToDouble(i -> grid.sample(0, i) * secondsPerUnit)
                    .toArray();
        }
    }

    private VariableSignals() {}

    public static List<Channel> of(Path file, Variables variables, Consumer<Warning> warnings) throws UserException {
        List<Channel> channels = new ArrayList<>();
        for (Map.Entry<String, Grid> signal : variables.signals().entrySet()) {
            String name = signal.getKey();
            Optional<Times> own = signal.getValue().signals() > 1 ? times(signal.getValue()) : Optional.empty();
            Optional<Grid> joined = own.isPresent()
                            || variables.hasLabels(name, signal.getValue().signals())
                    ? Optional.empty()
                    : joined(signal.getValue());
            Grid grid = joined.filter(whole -> signal.getValue().signals() >= Pieces.LEAST_CERTAIN)
                    .orElse(signal.getValue());
            int count = grid.signals();
            Limits.checkChannels(file, (long) channels.size() + count);
            Optional<Times> times =
                    own.or(() -> variables.times(name, grid.length()).flatMap(VariableSignals::times));
            double statedHz = variables.rateHz(name).orElse(Double.NaN);
            List<String> labels = variables.labels(name, count);
            List<String> units = variables.units(name, count);
            for (int c = own.isPresent() ? 1 : 0; c < count; c++) {
                int index = c;
                TimedLoader loader = (enough, givenHz) -> {
                    Consumer<Warning> heard = enough == Channel.WHOLE ? warnings : warning -> {};
                    float[] values = new float[times.isPresent() ? grid.length() : Math.min(enough, grid.length())];
                    for (int i = 0; i < values.length; i++) {
                        values[i] = (float) grid.sample(index, i);
                    }
                    if (joined.isPresent()) {
                        heard.accept(ASSUMED.because("The matrix " + name
                                + (count == 1
                                        ? " holds consecutive pieces of one signal, which were joined"
                                        : " was read as two signals, but they may be consecutive pieces of one")));
                    }
                    return times.isPresent()
                            ? new TimedRows(file, times.get().seconds(), values, values.length)
                                    .place(statedHz, givenHz, heard)
                            : new Channel.Samples(statedHz, values);
                };
                channels.add(new Channel(
                        labels.get(c),
                        Double.isNaN(statedHz) ? times.map(Times::rateHz).orElse(statedHz) : statedHz,
                        units.get(c),
                        loader,
                        grid::length));
            }
        }
        return channels;
    }

    /** The matrix as one signal, if its rows or its columns follow each other. */
    private static Optional<Grid> joined(Grid grid) {
        int size = (int) grid.size();
        if (Pieces.followEachOther(grid.rows(), grid.columns(), grid::at)) {
            return Optional.of(new Grid(size, 1, i -> grid.at(i / grid.columns(), i % grid.columns())));
        }
        return Pieces.followEachOther(grid.columns(), grid.rows(), (column, row) -> grid.at(row, column))
                ? Optional.of(new Grid(size, 1, grid.byColumn()))
                : Optional.empty();
    }

    /** A grid's first signal as times, if it rises, implies an ECG's rate in some unit, and is not row numbers. */
    private static Optional<Times> times(Grid grid) {
        double[] head = IntStream.range(0, Math.min(JUDGED_TIMES, grid.length()))
                .mapToDouble(i -> grid.sample(0, i))
                .toArray();
        double[] known = Arrays.stream(head).filter(Double::isFinite).toArray();
        long up = IntStream.range(1, known.length)
                .filter(i -> known[i] > known[i - 1])
                .count();
        long down = IntStream.range(1, known.length)
                .filter(i -> known[i] < known[i - 1])
                .count();
        if (up == 0 || 20 * down > up || head[1] - head[0] == 1 || known[known.length - 1] <= known[0]) {
            return Optional.empty();
        }
        return TimeAxis.guessUnit(head).stream()
                .mapToObj(unit -> new Times(grid, unit, TimeAxis.rateHz(head, unit)))
                .findFirst();
    }
}
