package org.rhythmdesk.ui.review.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.layout.VBox;
import org.rhythmdesk.io.SourceDocuments;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.store.episodes.Episodes;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Lets a user set the scale and the rows of a document's strips, and shows on the page what that gives. */
final class PaperDialog {
    private static final double FROM_DOCUMENT = 0;

    private final ReviewModel model;
    private final Session session;
    private final long episodeId;
    private final Recording known;
    private final Provenance.Document document;
    private final int page;
    private final ObjectProperty<Double> speed = new SimpleObjectProperty<>(FROM_DOCUMENT);
    private final ObjectProperty<Double> gain = new SimpleObjectProperty<>(FROM_DOCUMENT);
    private final ObjectProperty<PaperSettings> rows = new SimpleObjectProperty<>(PaperSettings.NONE);
    private final ObjectProperty<Integer> ordinal = new SimpleObjectProperty<>(1);
    private final ComboBox<Integer> ordinals =
            Widgets.choice("Episode on this page", List.of(1), String::valueOf, ordinal);
    private final CheckBox remember = new CheckBox("Remember for documents with this layout");
    private final Label result = Widgets.paragraph("");
    private final BooleanProperty unusable = new SimpleBooleanProperty(true);
    private final PageView view;
    private List<Recording> found = List.of();

    PaperDialog(
            ReviewModel model,
            Session session,
            long episodeId,
            Recording known,
            Provenance.Document document,
            int page) {
        this.model = model;
        this.session = session;
        this.episodeId = episodeId;
        this.known = known;
        this.document = document;
        this.page = page;
        view = new PageView(session);
    }

    /** @param chosen the rows to start from */
    void show(PaperSettings chosen) {
        rows.set(chosen);
        view.setPrefSize(820, 380);
        remember.setSelected(true);
        result.setId("paper-result");
        result.setPrefWidth(820);
        ComboBox<Double> speeds = Widgets.choice(
                "Speed",
                List.of(FROM_DOCUMENT, 5.0, 6.25, 10.0, 12.5, 20.0, 25.0, 50.0, 100.0),
                value -> title(value, "mm/s"),
                speed);
        speeds.setId("paper-speed");
        VBox content = new VBox(
                8,
                Widgets.row(
                        10,
                        Widgets.labelled("Speed", speeds),
                        Widgets.labelled(
                                "Gain",
                                Widgets.choice(
                                        "Gain",
                                        List.of(FROM_DOCUMENT, 1.0, 2.5, 5.0, 10.0, 20.0, 25.0, 40.0, 50.0, 100.0),
                                        value -> title(value, "mm/mV"),
                                        gain)),
                        Widgets.labelled(
                                "Rows",
                                Widgets.choice(
                                        "Rows",
                                        arrangements(Math.max(6, chosen.channels())),
                                        PaperDialog::title,
                                        rows)),
                        Widgets.labelled("Episode on this page", ordinals)),
                view,
                result,
                remember,
                Widgets.text(
                        attaches()
                                ? "The trace becomes this episode's. Make sure that it shows this episode, and no other moment."
                                : "The new trace becomes an episode of its own. This one stays, with its decisions.",
                        "muted",
                        "fine"));
        session.shell()
                .dialogs()
                .confirm(
                        "Set scale and rows",
                        content,
                        attaches() ? "Attach this trace" : "Add this trace",
                        attaches() ? this::attach : this::add)
                .disableProperty()
                .bind(unusable);
        List.of(speed, gain, rows).forEach(setting -> setting.subscribe((before, after) -> read()));
        ordinal.subscribe((before, after) -> preview());
        read();
    }

    private static List<PaperSettings> arrangements(int mostChannels) {
        List<PaperSettings> all = new ArrayList<>(List.of(
                PaperSettings.NONE,
                new PaperSettings(null, null, 1, 1, false),
                new PaperSettings(null, null, 1, 1, true)));
        for (int channels = 2; channels <= mostChannels; channels++) {
            for (int channel = 1; channel <= channels; channel++) {
                all.add(new PaperSettings(null, null, channels, channel, false));
            }
        }
        return all;
    }

    private static String title(double value, String unit) {
        return value == FROM_DOCUMENT
                ? "From the document"
                : Words.format("%s %s", value, unit).replace(".0 ", " ");
    }

    private static String title(PaperSettings arrangement) {
        return arrangement.channels() == 0
                ? "From the document"
                : arrangement.channels() > 1
                        ? "Channel " + arrangement.channel() + " of " + arrangement.channels()
                        : arrangement.bottomFirst() ? "One lead, bottom to top" : "One lead, top to bottom";
    }

    private PaperSettings settings() {
        return new PaperSettings(
                speed.get() == FROM_DOCUMENT ? null : speed.get(),
                gain.get() == FROM_DOCUMENT ? null : gain.get(),
                rows.get().channels(),
                rows.get().channel(),
                rows.get().bottomFirst());
    }

    private void read() {
        PaperSettings settings = settings();
        found = List.of();
        unusable.set(true);
        result.setText("Reading…");
        view.show(document, page, null);
        session.tasks()
                .fetch(
                        () -> SourceDocuments.readAgain(known, document, page, settings),
                        recordings -> {
                            if (settings.equals(settings())) {
                                found = recordings;
                                if (ordinals.getItems().size() != found.size()) {
                                    ordinals.getItems()
                                            .setAll(IntStream.rangeClosed(1, found.size())
                                                    .boxed()
                                                    .toList());
                                    ordinal.set(1);
                                }
                                preview();
                            }
                        },
                        result::setText);
    }

    private Optional<Recording> chosen() {
        return found.stream()
                .skip(Objects.requireNonNullElse(ordinal.get(), 1) - 1L)
                .findFirst();
    }

    private void preview() {
        chosen().ifPresent(recording -> {
            unusable.set(!recording.hasTrace());
            view.show(document, page, recording);
            result.setText(Stream.concat(
                            Stream.of(Words.format(
                                            "%.1f s of signal", recording.lead().durationSeconds()))
                                    .filter(words -> recording.hasTrace()),
                            recording.warnings().stream())
                    .collect(Collectors.joining("  ·  ")));
        });
    }

    /** A message's episode waits for its trace. A document alone is its own episode, and is found again by its samples. */
    private boolean attaches() {
        Provenance provenance = known.provenance();
        return !known.hasTrace()
                && provenance != null
                && (provenance.mention() != null || provenance.layout().isEmpty());
    }

    private void attach() {
        PaperSettings settings = settings();
        boolean remembered = remember.isSelected() && !settings.equals(PaperSettings.NONE);
        chosen().ifPresent(traced -> SourcePane.attach(session, episodeId, () -> {
            if (remembered) {
                session.workspace()
                        .episodes()
                        .paperLayouts()
                        .remember(Objects.requireNonNull(traced.provenance()).layout(), settings);
            }
            return traced;
        }));
    }

    private void add() {
        PaperSettings settings = settings();
        boolean remembered = remember.isSelected();
        chosen().ifPresent(recording -> session.tasks()
                .queue(
                        () -> {
                            Episodes.Added added = session.desk().importer().importRecording(recording);
                            if (remembered) {
                                session.workspace()
                                        .episodes()
                                        .paperLayouts()
                                        .remember(
                                                Objects.requireNonNull(recording.provenance())
                                                        .layout(),
                                                settings);
                            }
                            return added;
                        },
                        added -> {
                            session.shell()
                                    .notices()
                                    .say(
                                            added.isNew()
                                                    ? "Added as " + added.name()
                                                    : "This trace is already there, as " + added.name());
                            session.poll();
                            model.open(added.id());
                        }));
    }
}
