package org.rhythmdesk.ui.atlas;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.geometry.Insets;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.annotation.Basis;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.LabelChip;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Turns;
import org.rhythmdesk.ui.shell.View;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The map and its clusters beside the gallery that labels them. */
public final class AtlasView implements View {
    private final AtlasModel atlas;
    private final GalleryModel gallery;
    private final LabelDialogs labels;
    private final VersionDialogs versions;
    private final Consumer<SubEpisodeKey> onOpen;
    private final Dialogs dialogs;
    private final Consumer<SubEpisodeKey> onLab;
    private final BorderPane root = new BorderPane();
    private final GalleryPane galleryPane;
    private final MapPane map;
    private final ClusterTable clusters;

    /** {@code onOpen} shows a strip in Review, and {@code onLab} in the Lab. */
    public AtlasView(Session session, Consumer<SubEpisodeKey> onOpen, Consumer<SubEpisodeKey> onLab) {
        this.onOpen = onOpen;
        dialogs = session.shell().dialogs();
        this.onLab = onLab;
        atlas = new AtlasModel(session);
        gallery = new GalleryModel(atlas, session);
        labels = new LabelDialogs(session);
        versions = new VersionDialogs(session, atlas::atlasAdopted, this::showStrips);
        galleryPane = new GalleryPane(atlas, gallery, onOpen);
        map = new MapPane(atlas, gallery, session, galleryPane::requestFocus);
        clusters = new ClusterTable(atlas);

        TabPane tabs = Widgets.styled(
                new TabPane(
                        new Tab("Clusters", clusters.node()),
                        new Tab("Density: eps and minimum points", new DensityPane(atlas))),
                "dense");
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.UNAVAILABLE);
        tabs.prefHeightProperty().bind(Bindings.max(205, root.heightProperty().multiply(0.3)));
        tabs.minHeightProperty().bind(tabs.prefHeightProperty());
        galleryPane
                .prefWidthProperty()
                .bind(Bindings.max(600, root.widthProperty().multiply(0.5)));
        galleryPane.minWidthProperty().bind(galleryPane.prefWidthProperty());
        VBox left = Widgets.growing(new VBox(mapTools(), Widgets.growing(map), tabs));
        left.setMinWidth(0);
        HBox working = new HBox(left, galleryPane);
        Button build = Widgets.button("Build the map", atlas::build, "accent");
        build.setId("build");
        build.disableProperty().bind(atlas.building);
        build.textProperty().bind(atlas.building.map(busy -> busy ? "Working…" : "Build the map"));
        Node empty = Widgets.emptyState(
                Feather.MAP,
                "Map the workspace",
                "Every 10 s strip becomes a point, and like strips form clusters that you can label at once. "
                        + "It works with rough labels, good ones or none.",
                build,
                Widgets.button("Import labels…", labels::importLabels));
        atlas.state.map(Optional::isPresent).subscribe(built -> root.setCenter(built ? working : empty));
        root.setTop(toolBar());
        root.sceneProperty().subscribe(scene -> atlas.setWatching(scene != null));
        atlas.restore();
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Turns turns() {
        return gallery.turns;
    }

    @Override
    public void shown() {
        galleryPane.requestFocus();
    }

    @Override
    public List<Command> commands() {
        List<Command> commands = new ArrayList<>(List.of(
                Command.of("Atlas", "Build the map", atlas::build, "Shortcut+M"),
                Command.of("Atlas", "Queue: teach the most", () -> openQueue(Queue.TEACHING), "Q")
                        .apart(),
                Command.of("Atlas", "Queue: disagree with their cluster", () -> openQueue(Queue.DISAGREEING), "D"),
                Command.of("Atlas", "Queue: conflicts to settle", () -> openQueue(Queue.CONFLICTS), "S"),
                Command.of("Atlas", "Queue: settle the episodes' labels", () -> openQueue(Queue.EPISODE_LABELS), "E"),
                Command.of("Atlas", "Queue: the shared sample", () -> openQueue(Queue.SHARED), "Shift+S"),
                Command.of("Atlas", "Filter the gallery…", () -> GalleryFilter.show(atlas, dialogs), "F"),
                Command.of("View", "Enlarge the gallery's strips", galleryPane::toggleEnlarged, "Z"),
                Command.of("Label", "Clear my label of the strip in focus", gallery::clearFocused, "Delete"),
                Command.of("Atlas", "Import labels…", labels::importLabels).apart(),
                Command.of("Atlas", "Agreement between annotators…", this::showAgreement),
                Command.of("Atlas", "Retrain and compare…", versions::retrain, "Shortcut+R")
                        .apart(),
                Command.of("Atlas", "Atlas versions…", versions::showVersions),
                Command.of("Atlas", "Load an atlas and compare…", versions::load),
                Command.of("Atlas", "Export a data set…", labels::exportDataSet)));
        for (Label label : Label.values()) {
            commands.add(Command.of(
                    "Label",
                    "Ticked strips: " + label.title(),
                    () -> gallery.labelPage(label),
                    LabelChip.keyOf(label)));
        }
        for (Label label : Label.values()) {
            commands.add(Command.of(
                    "Label",
                    "Whole selection: " + label.title(),
                    () -> gallery.labelSelection(label),
                    "Shift+" + LabelChip.keyOf(label)));
        }
        for (Label label : Label.values()) {
            commands.add(Command.of(
                    "Label",
                    "This strip: " + label.title(),
                    () -> gallery.labelFocused(label),
                    Integer.toString(label.ordinal() + 1)));
        }
        commands.addAll(List.of(
                Command.of("Label", "Accept suggestions as model-labelled…", gallery::acceptSuggestions, "M")
                        .apart(),
                Command.of("Label", "Tick or untick", gallery::toggleFocused, "Space"),
                Command.of("Label", "Tick or untick the page", gallery::toggleAll, "Shortcut+A"),
                Command.of("Go", "Next strip", () -> gallery.moveFocus(1), "Right")
                        .repeating(),
                Command.of("Go", "Previous strip", () -> gallery.moveFocus(-1), "Left")
                        .repeating(),
                Command.of("Go", "Strip below", () -> gallery.moveFocus(galleryPane.columns()), "Down")
                        .repeating(),
                Command.of("Go", "Strip above", () -> gallery.moveFocus(-galleryPane.columns()), "Up")
                        .repeating(),
                Command.of("Go", "Next page", () -> gallery.turnPage(1), "Page Down"),
                Command.of("Go", "Previous page", () -> gallery.turnPage(-1), "Page Up"),
                Command.of("Go", "Next cluster", () -> clusters.step(1), "J"),
                Command.of("Go", "Previous cluster", () -> clusters.step(-1), "K"),
                Command.of(
                                "Go",
                                "Open in Review",
                                () -> gallery.focusedCard().ifPresent(card -> onOpen.accept(card.key())),
                                "Enter")
                        .apart(),
                Command.of(
                        "Go",
                        "Open in Lab",
                        () -> gallery.focusedCard().ifPresent(card -> onLab.accept(card.key())),
                        "L"),
                Command.of("Go", "Select nothing", () -> atlas.selection.set(Selection.NONE), "Shift+Esc"),
                Command.of(
                        "View",
                        "Next colouring",
                        () -> map.colouring.set(
                                Colouring.values()[(map.colouring.get().ordinal() + 1) % Colouring.values().length]),
                        "C"),
                Command.of("View", "Zoom in", () -> map.sketch.zoomBy(1.5), "'+'", "'='"),
                Command.of("View", "Zoom out", () -> map.sketch.zoomBy(1 / 1.5), "'-'"),
                Command.of("View", "Whole map", map.sketch::fit, "0")));
        return commands;
    }

    private void openQueue(Queue queue) {
        atlas.openQueue(queue);
        shown();
    }

    private void showStrips(List<SubEpisodeKey> keys) {
        Set<SubEpisodeKey> wanted = Set.copyOf(keys);
        atlas.state
                .get()
                .ifPresentOrElse(
                        state -> atlas.select(
                                "Would change",
                                IntStream.range(0, state.map().size())
                                        .filter(i -> wanted.contains(
                                                state.map().rows().get(i).key()))
                                        .toArray()),
                        () -> onOpen.accept(keys.get(0)));
    }

    private void showAgreement() {
        labels.showAgreement(() -> openQueue(Queue.CONFLICTS));
    }

    private Node toolBar() {
        MenuButton queues = Widgets.rigid(Widgets.styled(new MenuButton("Queues"), "small"));
        for (Queue queue : Queue.values()) {
            MenuItem item = new MenuItem(queue.title);
            item.setOnAction(event -> openQueue(queue));
            queues.getItems().add(item);
        }
        Button rebuild = Widgets.button("Rebuild", atlas::build, "small");
        Button accept = Widgets.button("Accept suggestions…", gallery::acceptSuggestions, "small");
        BooleanBinding noMap = atlas.state.isEqualTo(Optional.empty());
        rebuild.disableProperty().bind(noMap.or(atlas.building));
        queues.disableProperty().bind(noMap);
        accept.disableProperty().bind(noMap);
        Button retrain = Widgets.button("Retrain…", versions::retrain, "small", "accent");
        retrain.setId("retrain");
        atlas.basis.subscribe((before, after) -> atlas.restore());
        ComboBox<Basis> basis = Widgets.choice(
                "What likeness and suggestions rest on",
                List.of(Basis.values()),
                option -> "Basis: " + option.title(),
                atlas.basis);
        basis.disableProperty().bind(atlas.building);
        return Widgets.styled(
                Widgets.row(
                        6,
                        Widgets.rigid(Widgets.text("Atlas  ", "heading")),
                        basis,
                        rebuild,
                        queues,
                        accept,
                        Widgets.spacer(),
                        Widgets.button("Import labels…", labels::importLabels, "small"),
                        Widgets.button("Agreement…", this::showAgreement, "small"),
                        Widgets.button("Export…", labels::exportDataSet, "small"),
                        Widgets.button("Versions…", versions::showVersions, "small"),
                        retrain),
                "top-bar");
    }

    private Node mapTools() {
        javafx.scene.control.Label census = Widgets.text("", "muted", "fine");
        census.setId("census");
        atlas.state.subscribe(state -> state.ifPresent(known -> census.setText(Words.count(
                        known.map().size(), "strip")
                + " · "
                + Words.percent((double) IntStream.range(0, known.map().size())
                                .filter(known::isReviewed)
                                .count()
                        / known.map().size())
                + " reviewed"
                + (known.map().leftOut() > 0
                        ? Words.format(" · %,d not on this map", known.map().leftOut())
                        : ""))));
        ToggleButton lasso = Widgets.named(
                Widgets.rigid(Widgets.styled(new ToggleButton("Lasso"), "small")),
                "Drag to select a region. Shift with a drag does so at any time.");
        lasso.setId("lasso");
        lasso.selectedProperty().bindBidirectional(map.sketch.lassoing);
        HBox tools = Widgets.row(
                6,
                Widgets.rigid(Widgets.choice(
                        "Colouring (C)", List.of(Colouring.values()), option -> option.title, map.colouring)),
                lasso,
                Widgets.iconButton(Feather.MAXIMIZE, "Whole map (0)", map.sketch::fit),
                Widgets.spacer(),
                census);
        tools.setPadding(new Insets(7, 14, 2, 14));
        return tools;
    }
}
