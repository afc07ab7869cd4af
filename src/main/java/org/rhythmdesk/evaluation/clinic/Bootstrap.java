package org.rhythmdesk.evaluation.clinic;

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
final class Bootstrap {
    private static final int ROUNDS = 500;

    private Bootstrap() {}

    /** Such as {@code 0.91-0.96}. */
    static <T> String interval(
            List<T> items, Function<T, String> patient, ToDoubleFunction<List<T>> statistic, int decimals) {
        List<List<T>> patients = List.copyOf(items.stream()
                .collect(Collectors.groupingBy(patient, TreeMap::new, Collectors.toList()))
                .values());
        Random random = new Random(1);
        double[] values = IntStream.range(0, patients.size() < 2 ? 0 : ROUNDS)
                .mapToDouble(round -> statistic.applyAsDouble(random.ints(patients.size(), 0, patients.size())
                        .mapToObj(patients::get)
                        .flatMap(List::stream)
                        .toList()))
                .filter(Double::isFinite)
                .toArray();
        return values.length == 0
                ? "-"
                : String.format(
                        Locale.ROOT,
                        "%." + decimals + "f-%." + decimals + "f",
                        Sample.of(values).quantile(0.025),
                        Sample.of(values).quantile(0.975));
    }
}
