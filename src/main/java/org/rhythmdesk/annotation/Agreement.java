package org.rhythmdesk.annotation;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Decision;

/**
 * How far two annotators agree on the sub-episodes that both have labelled, whatever was settled afterwards.
 *
 * @param kappa Cohen's (1960); NaN if both gave one and the same label throughout, when chance explains everything
 */
public record Agreement(String first, String second, int shared, double agreeing, double kappa) {
    /**
     * Returns the agreement of each pair of annotators who have labelled the same sub-episode. Where an annotator gave
     * both an individual and a bulk label, the individual one counts.
     */
    public static List<Agreement> among(Collection<List<Decision>> decisionsBySubEpisode) {
        int labels = Label.values().length;
        Map<List<String>, int[][]> tables = new HashMap<>();
        for (List<Decision> decisions : decisionsBySubEpisode) {
            SortedMap<String, Label> given = new TreeMap<>();
            decisions.stream()
                    .filter(decision -> decision.origin().isReviewers())
                    .sorted(Comparator.comparing(Decision::origin))
                    .forEach(decision -> given.putIfAbsent(decision.reviewer(), decision.label()));
            given.forEach((second, label) -> given.headMap(second)
                    .forEach((first, other) -> tables.computeIfAbsent(
                                    List.of(first, second), pair -> new int[labels][labels])[other.ordinal()][
                            label.ordinal()]++));
        }
        return tables.entrySet().stream()
                .map(entry -> of(entry.getKey().get(0), entry.getKey().get(1), entry.getValue()))
                .sorted(Comparator.comparing(Agreement::first).thenComparing(Agreement::second))
                .toList();
    }

    private static Agreement of(String first, String second, int[][] table) {
        double total = Arrays.stream(table).flatMapToInt(Arrays::stream).sum();
        double observed = IntStream.range(0, table.length).map(i -> table[i][i]).sum() / total;
        double chance = IntStream.range(0, table.length)
                .mapToDouble(i -> Arrays.stream(table[i]).sum()
                        / total
                        * Arrays.stream(table).mapToInt(row -> row[i]).sum()
                        / total)
                .sum();
        return new Agreement(first, second, (int) total, observed, (observed - chance) / (1 - chance));
    }
}
