package org.rhythmdesk.ui;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.beans.property.ObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBoxBase;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.MenuBar;
import javafx.scene.control.ToggleButton;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.ui.atlas.AtlasView;
import org.rhythmdesk.ui.lab.LabView;
import org.rhythmdesk.ui.patients.PatientsView;
import org.rhythmdesk.ui.patients.TransmissionsToSign;
import org.rhythmdesk.ui.review.ReviewView;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Theme;
import org.rhythmdesk.ui.shell.View;
import org.rhythmdesk.ui.shell.Widgets;

/** The views of an open workspace, with the side bar, menus and keys that lead between them. */
public final class Workbench {

    private final Session session;
    private final Frame frame;
    private final Imports imports;
    private final InboxDialog inboxDialog;
    private final WorkspaceActions actions;
    private final ReviewView review;
    private final Map<Place, View> views = new EnumMap<>(Place.class);
    private final Map<Place, ToggleButton> buttons = new EnumMap<>(Place.class);
    private final MenuBar menus = new MenuBar();
    private final Timeline ticker;
    private List<Command> commands = List.of();
    private Place place = Place.REVIEW;

    /** The parts of the window that the workbench fills. */
    record Frame(
            StackPane root,
            BorderPane outer,
            BorderPane body,
            VBox rail,
            ObjectProperty<Theme> theme,
            Runnable close) {}

    enum Place {
        REVIEW("Review", Feather.INBOX),
        ATLAS("Atlas", Feather.MAP),
        LAB("Lab", Feather.SLIDERS),
        PATIENTS("Patients", Feather.USERS);

        private final String title;
        private final Ikon icon;

        Place(String title, Ikon icon) {
            this.title = title;
            this.icon = icon;
        }
    }

    Workbench(Session session, Launch launch, Frame frame) {
        this.session = session;
        this.frame = frame;
        imports = new Imports(session);
        InboxWatch inbox = new InboxWatch(session, imports);
        inboxDialog = new InboxDialog(inbox, imports, session.shell().dialogs());
        actions = new WorkspaceActions(session);
        review = new ReviewView(
                session,
                new ReviewView.Exits(
                        () -> imports.chooseFiles(Kind.ICM),
                        imports::importSamples,
                        actions::dayReport,
                        this::openInLab));
        review.setOnCommandsChanged(this::renewCommands);
        views.put(Place.REVIEW, review);

        fillRail();
        VBox top = new VBox(menus);
        for (String warning : session.workspace().warnings()) {
            Label standing = Widgets.paragraph(warning, "notice", "standing");
            standing.setGraphic(new FontIcon(Feather.ALERT_TRIANGLE));
            standing.setMaxWidth(Double.MAX_VALUE);
            top.getChildren().add(standing);
        }
        frame.outer.setTop(top);
        OutboxWatch outbox = new OutboxWatch(session);
        ServiceWatch service = new ServiceWatch(session);
        frame.outer.setBottom(
                new StatusLine(session.shell(), service.label(), outbox.link(), inboxDialog.link(), identity()));
        KeyRouter keys = new KeyRouter(frame.root, () -> commands);
        session.shell().dialogs().owner().focusedProperty().subscribe(focused -> keys.release());
        // The control must give up the focus, or the next arrow key would change its value instead of selecting a
        // strip.
        frame.root.addEventHandler(ComboBoxBase.ON_HIDDEN, event -> inFront().shown());
        acceptDrops();
        go(Place.REVIEW);

        ticker = new Timeline(new KeyFrame(javafx.util.Duration.seconds(1), tick -> {
            session.poll();
            inbox.tick();
            outbox.tick();
            service.tick();
        }));
        ticker.setCycleCount(Animation.INDEFINITE);
        ticker.play();
        session.poll();
        if (!launch.paths().isEmpty()) {
            imports.importPaths(launch.paths(), launch.options());
        }
    }

    public Session session() {
        return session;
    }

    public ReviewView review() {
        return review;
    }

    /** Runs a step after the keys typed ahead have been handled and the note has been saved. */
    void settleThen(Runnable next) {
        inFront().turns().take(() -> review.model().leave(next));
    }

    void stop() {
        ticker.stop();
    }

    View go(Place target) {
        review.model().saveNote();
        place = target;
        View view = views.computeIfAbsent(target, this::create);
        buttons.forEach((known, button) -> button.setSelected(known == target));
        frame.body.setCenter(view.node());
        renewCommands();
        view.shown();
        return view;
    }

    /** The other views are built when first visited, so that they do not slow the start. */
    private View create(Place target) {
        return switch (target) {
            case REVIEW -> review;
            case ATLAS ->
                new AtlasView(
                        session,
                        key -> {
                            go(Place.REVIEW);
                            review.open(key.episodeId(), key.ordinal());
                        },
                        key -> session.tasks()
                                .fetch(
                                        () -> session.workspace().episodes().load(key.episodeId()),
                                        episode -> openInLab(
                                                episode.recording(),
                                                (key.ordinal() + 0.5) * Span.SUB_EPISODE_SECONDS)));
            case PATIENTS ->
                new PatientsView(session, episodeId -> {
                    go(Place.REVIEW);
                    review.model().open(episodeId);
                });
            case LAB -> new LabView(session.shell());
        };
    }

    private void openInLab(Recording recording, double atSeconds) {
        if (go(Place.LAB) instanceof LabView lab) {
            lab.open(recording, atSeconds);
        }
    }

    View inFront() {
        return requireNonNull(views.get(place));
    }

    private void renewCommands() {
        commands = Stream.concat(inFront().commands().stream(), windowCommands().stream())
                .toList();
        menus.getMenus().setAll(Menus.of(commands));
    }

    private List<Command> windowCommands() {
        List<Command> all = new ArrayList<>(List.of(
                Command.of("File", "Import files…", () -> imports.chooseFiles(Kind.ICM), "Shortcut+O"),
                Command.of("File", "Import a folder…", () -> imports.chooseFolder(Kind.ICM), "Shortcut+Shift+O"),
                Command.of("File", "Import the simulated samples", imports::importSamples),
                Command.of("File", "Remove the simulated samples…", actions::removeSamples),
                Command.of("File", "Inbox and refused files…", inboxDialog::show, "Shortcut+I"),
                Command.of("File", "Export labels as CSV…", actions::export, "Shortcut+E")
                        .apart(),
                Command.of("File", "Save a day's report…", actions::dayReport, "Shortcut+Shift+P"),
                Command.of(
                        "File",
                        "Next transmission to sign…",
                        () -> TransmissionsToSign.openNext(session),
                        "Shortcut+T"),
                Command.of(
                        "File",
                        "Track record and blind check…",
                        () -> TrackRecordDialog.show(session, id -> {
                            go(Place.REVIEW);
                            review.open(id, -1);
                        })),
                Command.of("File", "Audit trail…", actions::showAuditTrail),
                Command.of("File", "Back up…", actions::backUp).apart(),
                Command.of("File", "Restore a backup…", actions::restore),
                Command.of("File", "Quit", frame.close, "Shortcut+Q").apart(),
                Command.of("Edit", "Undo", () -> session.undo(inFront().turns()), "Shortcut+Z"),
                Command.of("Edit", "Redo", () -> session.redo(inFront().turns()), "Shortcut+Y", "Shortcut+Shift+Z"),
                Command.of("Edit", "Switch reviewer…", actions::switchReviewer, "Shortcut+U")
                        .apart(),
                Command.of("Edit", "Renew the open episodes' suggestions", actions::renewSuggestions),
                Command.of("Edit", "Settings…", () -> SettingsDialog.show(session), "Shortcut+Comma"),
                Command.of(
                                "View",
                                "Blind mode on or off",
                                () -> session.blind().set(!session.blind().get()),
                                "Shortcut+B")
                        .apart(),
                Command.of("View", "Light or dark theme", this::switchTheme, "Shortcut+D"),
                Command.of("Help", "Keyboard shortcuts", this::showShortcuts, "'?'", "F1"),
                Command.of(
                        "Help",
                        "Dismiss the message",
                        () -> session.shell().notices().error(""),
                        "Esc"),
                Command.of("Help", "About RhythmDesk", actions::about)));
        if (place == Place.LAB) {
            all.add(Command.of("Lab", "Import ear-ECG files into the workspace…", () -> imports.chooseFiles(Kind.EAR))
                    .apart());
            all.add(Command.of(
                    "Lab", "Import an ear-ECG folder into the workspace…", () -> imports.chooseFolder(Kind.EAR)));
        }
        for (Place target : Place.values()) {
            all.add(Command.of("View", target.title, () -> go(target), "Shortcut+" + (target.ordinal() + 1)));
        }
        return all;
    }

    private void showShortcuts() {
        session.shell().dialogs().show("Keyboard shortcuts", ShortcutSheet.of(commands));
    }

    private void switchTheme() {
        frame.theme.set(frame.theme.get() == Theme.DARK ? Theme.LIGHT : Theme.DARK);
    }

    private void fillRail() {
        for (Place target : Place.values()) {
            ToggleButton button = Widgets.styled(new ToggleButton(target.title, new FontIcon(target.icon)), "place");
            button.setId("place-" + target.title.toLowerCase(Locale.ROOT));
            button.setOnAction(event -> go(target));
            buttons.put(target, button);
            frame.rail.getChildren().add(button);
        }
        frame.rail
                .getChildren()
                .addAll(
                        Widgets.spacer(),
                        railButton(Feather.MOON, "Light or dark theme", this::switchTheme),
                        railButton(Feather.SETTINGS, "Settings", () -> SettingsDialog.show(session)),
                        railButton(Feather.HELP_CIRCLE, "Keyboard shortcuts (?)", this::showShortcuts));
    }

    private static Button railButton(Ikon icon, String name, Runnable action) {
        Button button = Widgets.named(Widgets.button("", action, "place"), name);
        button.setGraphic(new FontIcon(icon));
        button.setContentDisplay(ContentDisplay.GRAPHIC_ONLY);
        return button;
    }

    private Node identity() {
        Hyperlink reviewer = new Hyperlink("", new FontIcon(Feather.USER));
        reviewer.setMaxWidth(220);
        reviewer.setMnemonicParsing(false);
        reviewer.textProperty().bind(session.reviewer().map(name -> name.isEmpty() ? "Who is reviewing?" : name));
        reviewer.setOnAction(event -> actions.switchReviewer());
        Label where = Widgets.named(
                Widgets.rigid(Widgets.text("")), session.workspace().location().toString());
        session.connected().subscribe(connected -> {
            where.setText(
                    !connected
                            ? "No connection: nothing can be saved"
                            : session.workspace().isShared() ? "Shared workspace" : "Local workspace");
            where.getStyleClass().setAll("label", connected ? "muted" : "danger");
        });
        Hyperlink blind = Widgets.named(
                Widgets.rigid(new Hyperlink("Blind mode", new FontIcon(Feather.EYE_OFF))),
                "Suggestions and others' labels are hidden. Click to show them.");
        blind.setOnAction(event -> session.blind().set(false));
        session.blind().subscribe(on -> Widgets.show(blind, on));
        return Widgets.row(12, blind, where, reviewer);
    }

    private void acceptDrops() {
        Node hint = Widgets.styled(
                Widgets.emptyState(
                        Feather.DOWNLOAD, "Drop to import", "Files and whole folders. The originals are not changed."),
                "drop-hint");
        hint.setVisible(false);
        hint.setMouseTransparent(true);
        frame.root.getChildren().add(hint);
        frame.root.setOnDragOver(event -> {
            if (event.getDragboard().hasFiles()) {
                event.acceptTransferModes(TransferMode.COPY);
                hint.setVisible(true);
            }
        });
        frame.root.setOnDragExited(event -> hint.setVisible(false));
        frame.root.setOnDragDropped(event -> {
            hint.setVisible(false);
            imports.importPaths(
                    event.getDragboard().getFiles().stream().map(File::toPath).toList(), ReadOptions.DEFAULT);
            event.setDropCompleted(true);
        });
    }
}
