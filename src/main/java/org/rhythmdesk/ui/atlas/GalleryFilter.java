package org.rhythmdesk.ui.atlas;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.CheckBox;
import javafx.scene.control.TextField;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.rhythm.Cluster;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Widgets;

/** Narrows the gallery's selection, or with none the whole map, by what its strips have. */
final class GalleryFilter {
    private GalleryFilter() {}

    /** What to keep. An empty component keeps any. */
    record Wanted(
            Optional<Label> label, Optional<Origin> origin, String annotator, String patient, boolean dissenting) {
        int[] among(AtlasModel.State state, int[] indices) {
            Map<Integer, Label> commonest = state.clusters().stream()
                    .filter(cluster -> cluster.id() != Cluster.OUTLIERS && cluster.labelledCount() > 0)
                    .collect(Collectors.toMap(
                            Cluster::id,
                            cluster ->
                                    Collections.max(List.of(Label.values()), Comparator.comparingInt(cluster::count))));
            return Arrays.stream(indices)
                    .filter(i -> label.isEmpty() || state.label(i) == label.get())
                    .filter(i -> origin.isEmpty() || state.origin(i) == origin.get())
                    .filter(i -> annotator.isEmpty()
                            || (state.own() == null
                                    && annotator.equalsIgnoreCase(
                                            state.map().rows().get(i).reviewer())))
                    .filter(i -> patient.isEmpty()
                            || patient.equalsIgnoreCase(
                                    state.map().rows().get(i).patientId()))
                    .filter(i -> !dissenting
                            || (state.label(i) != null
                                    && commonest.getOrDefault(state.clustering().clusterOf()[i], state.label(i))
                                            != state.label(i)))
                    .toArray();
        }
    }

    static void show(AtlasModel atlas, Dialogs dialogs) {
        ObjectProperty<Optional<Label>> label = new SimpleObjectProperty<>(Optional.empty());
        ObjectProperty<Optional<Origin>> origin = new SimpleObjectProperty<>(Optional.empty());
        TextField annotator = new TextField();
        TextField patient = new TextField();
        patient.setId("filter-patient");
        CheckBox dissenting = new CheckBox("Only labels that differ from their cluster's commonest");
        dialogs.confirm(
                "Filter the gallery",
                Dialogs.narrow(
                        Widgets.row(
                                8,
                                Widgets.choice(
                                        "Label",
                                        withAny(Label.values()),
                                        option -> option.map(Label::title).orElse("Any label"),
                                        label),
                                Widgets.choice(
                                        "Origin",
                                        withAny(Origin.values()),
                                        option -> option.map(Origin::id).orElse("Any origin"),
                                        origin)),
                        Widgets.labelled("Annotator", annotator),
                        Widgets.labelled("Patient's ID", patient),
                        dissenting),
                "Filter",
                () -> atlas.state.get().ifPresent(state -> {
                    int[] selected = atlas.selection.get().indices();
                    atlas.select(
                            "Filtered",
                            new Wanted(
                                            label.get(),
                                            origin.get(),
                                            annotator.getText().strip(),
                                            patient.getText().strip(),
                                            dissenting.isSelected())
                                    .among(
                                            state,
                                            selected.length > 0
                                                    ? selected
                                                    : IntStream.range(
                                                                    0,
                                                                    state.map().size())
                                                            .toArray()));
                }));
    }

    private static <T> List<Optional<T>> withAny(T[] options) {
        return Stream.concat(Stream.of(Optional.<T>empty()), Stream.of(options).map(Optional::of))
                .toList();
    }
}
