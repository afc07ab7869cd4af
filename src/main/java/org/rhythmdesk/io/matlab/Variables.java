package org.rhythmdesk.io.matlab;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.Units;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/**
 * A MAT file's variables by their paths, such as {@code data.ecg.fs}. What describes a signal is looked for in its own
 * struct first and then outward, so that signals of different rates can share a file.
 */
final class Variables {
    private static final int LEAST_SAMPLES = 32;
    private static final int DEEPEST = 4;
    private static final String SAMPLING = "fs|fsample|sr|srate|sfreq|sampl(e|ing)(rate|freq|frequency)(hz)?|fshz";
    private static final String FREQUENCY = "freq|frequency|rate|hz|ratehz";
    private static final String INTERVAL = "dt|ts|interval|sampl(e|ing)(interval|period)";
    private static final String TIME = "(t|tm|time(stamp|vector)?s?)(s|ms|sec)?";
    private static final String UNIT = "units?\\d*";
    private static final String LABEL = "labels?|leads|(ch|chan|channel|lead|sig|signal)(names|labels)|channels";

    private final Map<String, Array> values = new LinkedHashMap<>();

    void add(String name, Array value) {
        add(name, value, 0);
    }

    private void add(String path, Array value, int depth) {
        if (value instanceof Struct struct && struct.getNumElements() > 0 && depth < DEEPEST) {
            for (String field : struct.getFieldNames()) {
                add(path + "." + field, struct.get(field, 0), depth + 1);
            }
            // EEGLAB keeps the names of the rows in an array of structs.
            if (key(path).equals("chanlocs") && struct.getFieldNames().contains("labels")) {
                Cell labels = Mat5.newCell(1, Math.min(Limits.CHANNELS, struct.getNumElements()));
                IntStream.range(0, labels.getNumElements()).forEach(i -> labels.set(i, struct.get("labels", i)));
                values.put(scope(path) + "labels", labels);
            }
        } else if (value instanceof Cell cell && depth < DEEPEST && texts(cell).isEmpty()) {
            IntStream.range(0, Math.min(Limits.CHANNELS, cell.getNumElements()))
                    .forEach(i -> add(path + "{" + (i + 1) + "}", cell.get(i), depth + 1));
        } else {
            values.put(path, value);
        }
    }

    /** The real matrices that are long enough, to be signals, and are not time axes. */
    Map<String, Matrix> signals() {
        Map<String, Matrix> signals = new LinkedHashMap<>();
        values.forEach((path, value) -> {
            if (isLong(value) && !names(path, TIME)) {
                signals.put(path, (Matrix) value);
            }
        });
        return signals;
    }

    Optional<Matrix> times(String signal, int length) {
        return about(signal, TIME)
                .filter(value -> isLong(value)
                        && value.getNumElements() == length
                        && Math.min(value.getNumRows(), value.getNumCols()) == 1)
                .map(Matrix.class::cast)
                .findFirst();
    }

    /**
     * Finds a signal's rate in a variable that holds a rate or a sampling interval. An interval is in seconds, except
     * for AcqKnowledge's {@code isi}, which has its own unit.
     */
    OptionalDouble rateHz(String signal) {
        double isiUnit = about(signal, "isiunits")
                .flatMap(value -> texts(value).stream())
                .flatMapToDouble(unit -> Units.secondsPer(unit).stream())
                .findFirst()
                .orElse(Double.NaN);
        return Stream.of(
                        numbers(signal, SAMPLING),
                        numbers(signal, "isi").map(isi -> Units.rateHz(isi * isiUnit)),
                        numbers(signal, INTERVAL)
                                .filter(seconds -> seconds < 0.1)
                                .map(Units::rateHz),
                        numbers(signal, FREQUENCY))
                .flatMapToDouble(rates -> rates)
                .filter(Double::isFinite)
                .findFirst();
    }

    /** A name for each of a matrix's signals. */
    List<String> labels(String signal, int count) {
        return about(signal, LABEL)
                .map(Variables::texts)
                .filter(labels -> count > 1 && labels.size() == count)
                .findFirst()
                .orElseGet(() -> count == 1
                        ? List.of(signal)
                        : IntStream.range(0, count)
                                .mapToObj(c -> signal + " " + c)
                                .toList());
    }

    /** A unit for each of a matrix's signals; empty where there is none. */
    List<String> units(String signal, int count) {
        String suffix = signal.substring(signal.lastIndexOf('_') + 1);
        List<String> units = signal.contains("_") && Units.isVoltage(suffix)
                ? List.of(suffix)
                : about(signal, UNIT)
                        .map(Variables::texts)
                        .filter(texts -> texts.size() == 1 || texts.size() == count)
                        .findFirst()
                        .orElse(List.of(""));
        return units.size() == count ? units : Collections.nCopies(count, units.get(0));
    }

    private DoubleStream numbers(String signal, String kind) {
        return about(signal, kind)
                .flatMapToDouble(value -> value instanceof Matrix matrix && matrix.getNumElements() == 1
                        ? DoubleStream.of(matrix.getDouble(0))
                        : texts(value).stream()
                                .filter(text -> text.matches("\\d+\\.?\\d*"))
                                .mapToDouble(Double::parseDouble));
    }

    /**
     * The variables of a kind that may describe a signal, likeliest first: those named after it ({@code fs_ecg}), those
     * of the structs that hold it, and those of structs that hold no signal, such as a header.
     */
    private Stream<Array> about(String signal, String kind) {
        String own = Pattern.quote(key(signal).replaceFirst("(mv|uv|raw|data|signal)$", ""));
        Stream<String> named = values.keySet().stream()
                .filter(path -> scope(path).equals(scope(signal))
                        && key(path).matches(own + "(" + kind + ")|(" + kind + ")" + own));
        List<String> plain =
                values.keySet().stream().filter(path -> key(path).matches(kind)).toList();
        Stream<String> around = plain.stream()
                .filter(path -> signal.startsWith(scope(path)))
                .sorted(Comparator.comparingInt(path -> -scope(path).length()));
        Stream<String> apart = plain.stream()
                .filter(path -> signals().keySet().stream().noneMatch(other -> other.startsWith(scope(path))));
        return Stream.of(named, around, apart).flatMap(paths -> paths).map(values::get);
    }

    /** Whether a variable is of a kind, alone or joined to a signal's name: {@code t}, {@code ecg_time}. */
    private static boolean names(String path, String kind) {
        return key(path).matches(kind)
                || Arrays.stream(path.substring(scope(path).length()).split("_", -1))
                        .anyMatch(word -> key(word).matches(kind));
    }

    private static boolean isLong(Array value) {
        return value instanceof Matrix matrix
                && !(matrix instanceof Sparse)
                && matrix.getNumDimensions() == 2
                && matrix.getNumElements() > 0
                && Math.max(matrix.getNumRows(), matrix.getNumCols()) >= LEAST_SAMPLES
                && !matrix.isComplex()
                && !matrix.isLogical();
    }

    /** The rows of a text, or the texts in a cell. */
    private static List<String> texts(Array value) {
        if (value instanceof Cell cell) {
            List<Array> cells = IntStream.range(0, Math.min(Limits.CHANNELS, cell.getNumElements()))
                    .<Array>mapToObj(cell::get)
                    .toList();
            return cells.stream().allMatch(Char.class::isInstance)
                    ? cells.stream().map(text -> String.join(" ", texts(text))).toList()
                    : List.of();
        }
        return value instanceof Char text
                ? IntStream.range(0, Math.min(Limits.CHANNELS, text.getNumRows()))
                        .mapToObj(row -> text.getRow(row).strip())
                        .toList()
                : List.of();
    }

    private static String scope(String path) {
        return path.substring(0, path.lastIndexOf('.') + 1);
    }

    private static String key(String path) {
        return FactFields.key(path.substring(scope(path).length()).replaceAll("\\{\\d+}", ""));
    }
}
