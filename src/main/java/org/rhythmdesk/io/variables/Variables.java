package org.rhythmdesk.io.variables;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.Units;

/**
 * A file's numbers and texts by their paths, such as {@code data.ecg.fs}. What describes a signal is looked for in its
 * own struct first and then outward, so that signals of different rates can share a file.
 */
public final class Variables {
    /** How deep structs and cells are searched. */
    public static final int DEEPEST = 4;

    private static final int LEAST_SAMPLES = 32;
    private static final String SAMPLING = "fs|fsample|sr|srate|sfreq|sampl(e|ing)(rate|freq|frequency)(hz)?|fshz";
    private static final String FREQUENCY = "freq|frequency|rate|hz|ratehz";
    private static final String INTERVAL = "dt|ts|interval|sampl(e|ing)(interval|period)";
    private static final String TIME = "(t|tm|time(stamp|vector)?s?)(s|ms|sec)?";
    private static final String UNIT = "units?\\d*";
    private static final String LABEL = "labels?|leads|(ch|chan|channel|lead|sig|signal)(names|labels)|channels";

    private final Set<String> paths = new LinkedHashSet<>();
    private final Map<String, Grid> grids = new LinkedHashMap<>();
    private final Map<String, List<String>> texts = new HashMap<>();

    public void put(String path, Grid grid) {
        paths.add(path);
        grids.put(path, grid);
    }

    public void put(String path, List<String> rows) {
        paths.add(path);
        texts.put(path, rows);
    }

    public Optional<Grid> grid(String path) {
        return Optional.ofNullable(grids.get(path));
    }

    /** Empty unless the variable is a single number. */
    public OptionalDouble number(String path) {
        return grid(path).stream()
                .filter(grid -> grid.size() == 1)
                .mapToDouble(grid -> grid.at(0, 0))
                .findFirst();
    }

    /** Empty unless the variable holds texts. */
    public List<String> texts(String path) {
        return texts.getOrDefault(path, List.of());
    }

    /** The matrices that are long enough to be signals, and are not time axes. */
    Map<String, Grid> signals() {
        Map<String, Grid> signals = new LinkedHashMap<>();
        grids.forEach((path, grid) -> {
            if (grid.size() > 0 && grid.length() >= LEAST_SAMPLES && !names(path, TIME)) {
                signals.put(path, grid);
            }
        });
        return signals;
    }

    Optional<Grid> times(String signal, int length) {
        return about(signal, TIME)
                .flatMap(path -> grid(path).stream())
                .filter(grid -> grid.size() == length && grid.signals() == 1)
                .findFirst();
    }

    /**
     * Finds a signal's rate in a variable that holds a rate or a sampling interval. An interval is in seconds, except
     * for AcqKnowledge's {@code isi}, which has its own unit.
     */
    OptionalDouble rateHz(String signal) {
        double isiUnit = about(signal, "isiunits")
                .flatMap(path -> texts(path).stream())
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

    boolean hasLabels(String signal, int count) {
        return statedLabels(signal, count).isPresent();
    }

    /** A name for each of a matrix's signals. */
    List<String> labels(String signal, int count) {
        return statedLabels(signal, count)
                .orElseGet(() -> count == 1
                        ? List.of(signal)
                        : IntStream.range(0, count)
                                .mapToObj(c -> signal + " " + c)
                                .toList());
    }

    private Optional<List<String>> statedLabels(String signal, int count) {
        return about(signal, LABEL)
                .map(this::texts)
                .filter(labels -> count > 1 && labels.size() == count)
                .findFirst();
    }

    /** A unit for each of a matrix's signals; empty where there is none. */
    List<String> units(String signal, int count) {
        String suffix = signal.substring(signal.lastIndexOf('_') + 1);
        List<String> units = signal.contains("_") && Units.isVoltage(suffix)
                ? List.of(suffix)
                : about(signal, UNIT)
                        .map(this::texts)
                        .filter(found -> found.size() == 1 || found.size() == count)
                        .findFirst()
                        .orElse(List.of(""));
        return units.size() == count ? units : Collections.nCopies(count, units.get(0));
    }

    private DoubleStream numbers(String signal, String kind) {
        return about(signal, kind)
                .flatMapToDouble(path -> DoubleStream.concat(
                        number(path).stream(),
                        texts(path).stream()
                                .filter(text -> text.matches("\\d+\\.?\\d*"))
                                .mapToDouble(Double::parseDouble)));
    }

    /**
     * The paths of a kind that may describe a signal, likeliest first: those named after it ({@code fs_ecg}), those of
     * the structs that hold it, and those of structs that hold no signal, such as a header.
     */
    private Stream<String> about(String signal, String kind) {
        String own = Pattern.quote(key(signal).replaceFirst("(mv|uv|raw|data|signal)$", ""));
        Stream<String> named = paths.stream()
                .filter(path -> scope(path).equals(scope(signal))
                        && key(path).matches(own + "(" + kind + ")|(" + kind + ")" + own));
        List<String> plain =
                paths.stream().filter(path -> key(path).matches(kind)).toList();
        Stream<String> around = plain.stream()
                .filter(path -> signal.startsWith(scope(path)))
                .sorted(Comparator.comparingInt(path -> -scope(path).length()));
        Stream<String> apart = plain.stream()
                .filter(path -> signals().keySet().stream().noneMatch(other -> other.startsWith(scope(path))));
        return Stream.of(named, around, apart).flatMap(found -> found);
    }

    /** Whether a variable is of a kind, alone or joined to a signal's name: {@code t}, {@code ecg_time}. */
    private static boolean names(String path, String kind) {
        return key(path).matches(kind)
                || Arrays.stream(path.substring(scope(path).length()).split("_", -1))
                        .anyMatch(word -> key(word).matches(kind));
    }

    private static String scope(String path) {
        return path.substring(0, path.lastIndexOf('.') + 1);
    }

    private static String key(String path) {
        return FactFields.key(path.substring(scope(path).length()).replaceAll("\\{\\d+}", ""));
    }
}
