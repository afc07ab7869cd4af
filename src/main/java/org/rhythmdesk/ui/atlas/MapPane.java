package org.rhythmdesk.ui.atlas;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Insets;
import javafx.geometry.Pos;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.store.episodes.SubEpisodes;
import org.rhythmdesk.rhythm.Cluster;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.shell.LabelChip;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The map, coloured as chosen, with the strip under the pointer. */
final class MapPane extends StackPane {
    private static final int MOST_CAPTIONS = 30;

    final MapSketch sketch = new MapSketch();
    final ObjectProperty<Colouring> colouring = new SimpleObjectProperty<>();

    private final AtlasModel atlas;
    private final VBox preview = Widgets.styled(new VBox(), "card-strip");

    MapPane(AtlasModel atlas, GalleryModel gallery, Session session, Runnable onSelected) {
        this.atlas = atlas;
        colouring.set(session.desk().settings().choice("atlas.colouring", Colouring.SUGGESTION));
        colouring.subscribe(chosen -> session.desk().settings().set("atlas.colouring", chosen));
        preview.setMouseTransparent(true);
        preview.setVisible(false);
        preview.setMaxSize(380, 116);
        StackPane.setMargin(preview, new Insets(8, 8, 22, 8));
        getChildren().addAll(sketch, preview);
        setMinSize(0, 0);
        sketch.setOnPicked(
                index -> atlas.state.get().ifPresent(state -> {
                    int cluster = state.clustering().clusterOf()[index];
                    if (cluster == Cluster.OUTLIERS) {
                        atlas.select("Outlier", new int[] {index});
                    } else {
                        atlas.selectCluster(cluster);
                    }
                    onSelected.run();
                }),
                indices -> {
                    atlas.select("Lasso", indices);
                    onSelected.run();
                });
        atlas.state.subscribe(state -> redraw());
        colouring.subscribe((before, after) -> redraw());
        atlas.selection.subscribe(selection -> sketch.select(selection.indices()));
        for (ObservableValue<?> source : List.of(gallery.cards, gallery.focused)) {
            source.subscribe((before, after) -> sketch.mark(
                    gallery.focusedCard().map(GalleryModel.Card::index).orElse(-1)));
        }
        Reload<Map.Entry<Integer, List<SubEpisodes.Strip>>> hover = new Reload<>(
                session.shell(),
                () -> {
                    int index = sketch.hovered.get();
                    List<SubEpisodeKey> keys = atlas
                            .state
                            .get()
                            .filter(state -> index >= 0 && index < state.map().size())
                            .map(state -> state.map().rows().get(index).key())
                            .stream()
                            .toList();
                    return () ->
                            Map.entry(index, session.workspace().subEpisodes().strips(keys));
                },
                found -> {
                    if (found.getKey() == sketch.hovered.get()
                            && !found.getValue().isEmpty()) {
                        showPreview(found.getKey(), found.getValue().get(0));
                    }
                });
        sketch.hovered.subscribe((before, index) -> {
            if (index.intValue() < 0) {
                preview.setVisible(false);
            } else {
                hover.run();
            }
        });
    }

    private void redraw() {
        atlas.state.get().ifPresent(state -> {
            sketch.show(state.map().places(), colouring.get().inks(state));
            sketch.annotate(
                    colouring.get() == Colouring.CLUSTER ? captions(state) : Map.of(),
                    colouring.get().legend());
        });
    }

    /** Writes the largest clusters' numbers at their centres, because there are more clusters than colours. */
    private static Map<String, double[]> captions(AtlasModel.State state) {
        Map<Integer, double[]> sums = new HashMap<>();
        for (int i = 0; i < state.map().size(); i++) {
            double[] sum = sums.computeIfAbsent(state.clustering().clusterOf()[i], cluster -> new double[3]);
            sum[0] += state.map().places()[i][0];
            sum[1] += state.map().places()[i][1];
            sum[2]++;
        }
        sums.remove(Cluster.OUTLIERS);
        return sums.entrySet().stream()
                .sorted(Comparator.comparingDouble(entry -> -entry.getValue()[2]))
                .limit(MOST_CAPTIONS)
                .collect(Collectors.toMap(entry -> Integer.toString(entry.getKey() + 1), entry -> new double[] {
                    entry.getValue()[0] / entry.getValue()[2], entry.getValue()[1] / entry.getValue()[2]
                }));
    }

    private void showPreview(int index, SubEpisodes.Strip strip) {
        atlas.state.get().filter(state -> index < state.map().size()).ifPresent(state -> {
            preview.getChildren()
                    .setAll(
                            Widgets.row(
                                    6,
                                    Widgets.text(
                                            strip.row().episode() + " · "
                                                    + Words.offset(
                                                            strip.row().span().startSeconds()) + " · "
                                                    + Clustering.name(
                                                            state.clustering().clusterOf()[index]),
                                            "fine"),
                                    Widgets.spacer(),
                                    new LabelChip()
                                            .show(state.label(index), state.origin(index), state.suggestion(index))),
                            Widgets.growing(EcgPaper.thumbnail(strip.lead())));
            StackPane.setAlignment(
                    preview,
                    sketch.pixelOf(state.map().places()[index]).getY() < getHeight() / 2
                            ? Pos.BOTTOM_LEFT
                            : Pos.TOP_LEFT);
            preview.setVisible(true);
        });
    }
}
