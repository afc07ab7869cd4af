package org.rhythmdesk.annotation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.report.WorkspaceTables;
import org.rhythmdesk.review.Decision;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.task.UserException;

/**
 * How far two annotators agree on the sub-episodes that both have labelled, whatever was settled afterwards.
 *
 * @param kappa Cohen's (1960); NaN if both gave one and the same label throughout, when chance explains everything
 */
public record Agreement(String first, String second, int shared, double agreeing, double kappa, Confusion counts) {
    /**
     * Returns the agreement of each pair of annotators who have labelled the same sub-episode. Where an annotator gave
     * labels of several ranks, the highest counts.
     */
    public static List<Agreement> among(Collection<List<Decision>> decisionsBySubEpisode) {
        int labels = Label.values().length;
        Map<List<String>, int[][]> tables = new HashMap<>();
        for (List<Decision> decisions : decisionsBySubEpisode) {
            SortedMap<String, Label> given = new TreeMap<>();
            decisions.stream()
                    .filter(Agreement::isAPersons)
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

    /** Returns whether two annotators' labels of a strip differ, whatever their ranks, and nobody has settled that. */
    public static boolean isDisputed(List<Decision> decisions) {
        return decisions.stream().noneMatch(Decision::settles)
                && among(List.of(decisions)).stream().anyMatch(pair -> pair.agreeing < 1);
    }

    /** Writes each pair's confusion matrix, a row for each cell that is not empty. */
    public static void export(Workspace workspace, Path file) throws UserException {
        List<List<String>> rows = new ArrayList<>();
        for (Agreement pair : among(workspace.subEpisodes().labelsByPeople().values())) {
            for (Label down : Label.values()) {
                Stream.of(Label.values())
                        .filter(across -> pair.counts.count(down, across) > 0)
                        .forEach(across -> rows.add(List.of(
                                pair.first,
                                pair.second,
                                down.id(),
                                across.id(),
                                Long.toString(pair.counts.count(down, across)))));
            }
        }
        WorkspaceTables.write(workspace, file, "agreement", "first,second,first_label,second_label,strips", rows);
    }

    private static boolean isAPersons(Decision decision) {
        return decision.origin() != Origin.MODEL_LABELLED;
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
        Confusion counts = new Confusion();
        for (Label down : Label.values()) {
            Stream.of(Label.values())
                    .forEach(across -> counts.add(down, across, table[down.ordinal()][across.ordinal()]));
        }
        return new Agreement(first, second, (int) total, observed, (observed - chance) / (1 - chance), counts);
    }
}
