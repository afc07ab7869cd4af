package org.rhythmdesk.ui.atlas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Cluster;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Each cluster's size, its labels' counts, shares and p-values, and how much of it is reviewed. Choosing a row selects it. */
final class ClusterTable {
    private final TableView<Line> table;
    private final Map<Label, TableColumn<Line, String>> labelColumns = new EnumMap<>(Label.class);
    private final TableColumn<Line, String> suggestedColumn =
            Widgets.column("Suggested", 300, ClusterTable::suggestions);
    private boolean filling;

    /** @param suggestions how many of its members have each label suggested, in the order of the labels */
    private record Line(Cluster cluster, double reviewed, int[] suggestions) {
        /** The label that is suggested for more than half of the cluster, if there is one. */
        Optional<Label> majority() {
            return Arrays.stream(Label.values())
                    .filter(label -> 2 * suggestions[label.ordinal()] > cluster.size())
                    .findAny();
        }
    }

    ClusterTable(AtlasModel atlas) {
        List<TableColumn<Line, String>> columns = new ArrayList<>(List.of(
                Widgets.column(
                        "Cluster",
                        84,
                        line -> (line.cluster.id() == Cluster.OUTLIERS
                                        ? "Outliers"
                                        : Integer.toString(line.cluster.id() + 1))
                                + line.majority()
                                        .map(label -> "\n" + label.title() + "?")
                                        .orElse("")),
                Widgets.column("Size", 46, line -> Words.format("%,d", line.cluster.size())),
                Widgets.column("Reviewed", 72, line -> Words.percent(line.reviewed))));
        for (Label label : Label.values()) {
            labelColumns.put(
                    label,
                    Widgets.column(
                            label.title(),
                            label == Label.TACHYCARDIA ? 88 : 76,
                            line -> line.cluster.count(label) == 0
                                    ? ""
                                    : Words.format(
                                            "%,d · %s\np %s",
                                            line.cluster.count(label),
                                            Words.percent(line.cluster.share(label)),
                                            Words.pValue(line.cluster.logPValue(label)))));
        }
        columns.addAll(labelColumns.values());
        columns.add(suggestedColumn);
        table = Widgets.styled(Widgets.table("Clusters", "No clusters", columns), "two-line");
        table.setId("clusters");
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        table.getSelectionModel().selectedItemProperty().subscribe((before, line) -> {
            if (line != null && !filling) {
                atlas.selectCluster(line.cluster.id());
            }
        });
        atlas.state.subscribe(state -> state.ifPresent(known -> fill(known, atlas.selection.get())));
        atlas.selection.subscribe(selection -> {
            highlight(selection);
            if (!table.isFocused() && table.getSelectionModel().getSelectedIndex() >= 0) {
                table.scrollTo(table.getSelectionModel().getSelectedIndex());
            }
        });
    }

    TableView<?> node() {
        return table;
    }

    /** Moves the selection the given number of rows down, or up if it is negative. */
    void step(int rows) {
        table.getSelectionModel()
                .select(Math.max(
                        0,
                        Math.min(
                                table.getItems().size() - 1,
                                table.getSelectionModel().getSelectedIndex() + rows)));
    }

    private void fill(AtlasModel.State state, Selection selection) {
        Map<Integer, Long> reviewed = IntStream.range(0, state.map().size())
                .filter(state::isReviewed)
                .boxed()
                .collect(Collectors.groupingBy(index -> state.clustering().clusterOf()[index], Collectors.counting()));
        Map<Integer, int[]> suggestions = new HashMap<>();
        for (int index = 0; index < state.map().size(); index++) {
            Label suggestion = state.suggestion(index);
            if (suggestion != null) {
                suggestions
                        .computeIfAbsent(state.clustering().clusterOf()[index], id -> new int[Label.values().length])[
                        suggestion.ordinal()]++;
            }
        }
        filling = true;
        table.getItems()
                .setAll(state.clusters().stream()
                        .sorted(Comparator.comparing((Cluster cluster) -> cluster.id() == Cluster.OUTLIERS)
                                .thenComparing(cluster -> -cluster.size()))
                        .map(cluster -> new Line(
                                cluster,
                                (double) reviewed.getOrDefault(cluster.id(), 0L) / cluster.size(),
                                suggestions.getOrDefault(cluster.id(), new int[Label.values().length])))
                        .toList());
        // A label has a column once something carries it. While there is room, the suggestions fill it.
        labelColumns.forEach((label, column) ->
                column.setVisible(state.clusters().stream().anyMatch(cluster -> cluster.count(label) > 0)));
        suggestedColumn.setVisible(
                labelColumns.values().stream().filter(TableColumn::isVisible).count() <= 1);
        filling = false;
        highlight(selection);
    }

    private void highlight(Selection selection) {
        filling = true;
        table.getItems().stream()
                .filter(line -> Clustering.name(line.cluster.id()).equals(selection.title())
                        && line.cluster.size() == selection.indices().length)
                .findAny()
                .ifPresentOrElse(table.getSelectionModel()::select, table.getSelectionModel()::clearSelection);
        filling = false;
    }

    private static String suggestions(Line line) {
        return Arrays.stream(Label.values())
                .filter(label -> line.suggestions[label.ordinal()] > 0)
                .sorted(Comparator.comparingInt(label -> -line.suggestions[label.ordinal()]))
                .map(label -> Words.format("%s %,d", label.title(), line.suggestions[label.ordinal()]))
                .collect(Collectors.joining(" · "));
    }
}
