package org.rhythmdesk.scoring;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Sample;

/** 95 % confidence intervals from resampling patients, since one patient's strips are far from independent. */
public final class Bootstrap {
    private static final int ROUNDS = 500;

    private Bootstrap() {}

    /** The two ends of an interval. Both are NaN if there is none, as with a single patient. */
    public record Interval(double low, double high) {}

    /** Such as {@code 0.91-0.96}. */
    public static <T> String interval(
            List<T> items, Function<T, String> patient, ToDoubleFunction<List<T>> statistic, int decimals) {
        Interval interval = of(
                List.copyOf(items.stream()
                        .collect(Collectors.groupingBy(patient, TreeMap::new, Collectors.toList()))
                        .values()),
                patients -> statistic.applyAsDouble(
                        patients.stream().flatMap(List::stream).toList()));
        return Double.isNaN(interval.low)
                ? "-"
                : String.format(Locale.ROOT, "%." + decimals + "f-%." + decimals + "f", interval.low, interval.high);
    }

    /** Returns the interval of a statistic, from one item for each patient. */
    public static <P> Interval of(List<P> patients, ToDoubleFunction<List<P>> statistic) {
        Random random = new Random(1);
        double[] values = IntStream.range(0, patients.size() < 2 ? 0 : ROUNDS)
                .mapToDouble(round -> statistic.applyAsDouble(random.ints(patients.size(), 0, patients.size())
                        .mapToObj(patients::get)
                        .toList()))
                .filter(Double::isFinite)
                .toArray();
        return values.length == 0
                ? new Interval(Double.NaN, Double.NaN)
                : new Interval(
                        Sample.of(values).quantile(0.025), Sample.of(values).quantile(0.975));
    }
}
