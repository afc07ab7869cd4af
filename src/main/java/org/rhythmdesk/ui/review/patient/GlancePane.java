package org.rhythmdesk.ui.review.patient;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Label;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.plans.Background;
import org.rhythmdesk.review.store.PatientGlance;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The patient beside the strips: their background, their last verdicts, and how the R wave's height has run. */
public final class GlancePane extends VBox {
    private static final int VERDICTS_SHOWN = 4;

    private final ReviewModel model;
    private final Session session;
    private final Label background = Widgets.growing(Widgets.paragraph("", "fine"));
    private final Label note = Widgets.paragraph("", "fine", "strong");
    private final Label verdicts = Widgets.paragraph("", "muted", "fine");
    private final Label amplitude = Widgets.paragraph("", "muted", "fine");
    private final Label undersensing = Widgets.paragraph("", "fine", "danger");
    private volatile @Nullable PatientGlance glance;

    public GlancePane(ReviewModel model, Session session, Runnable onEdit) {
        super(1);
        this.model = model;
        this.session = session;
        setId("glance");
        getStyleClass().add("top-bar");
        background.setMaxWidth(Double.MAX_VALUE);
        note.setMinHeight(0);
        note.setMaxHeight(48);
        getChildren()
                .addAll(
                        Widgets.row(
                                4,
                                background,
                                Widgets.iconButton(Feather.EDIT_2, "The patient's background (Shift+I)", onEdit)),
                        note,
                        verdicts,
                        amplitude,
                        undersensing);
        Runnable reloadSoon = Widgets.afterDrawing(new Reload<>(
                        session.shell(),
                        () -> {
                            String patientId = patientId().orElseThrow();
                            return () -> {
                                try {
                                    return Optional.of(PatientGlance.of(session.workspace(), patientId, glance));
                                } catch (UserException gone) {
                                    // The patient may have been merged or erased just now. Any other failure shows
                                    // where a decision fails.
                                    return Optional.<PatientGlance>empty();
                                }
                            };
                        },
                        loaded -> {
                            glance = loaded.orElse(null);
                            update();
                        })
                .onlyIf(() -> patientId().isPresent()));
        for (ObservableValue<?> source : List.of(
                model.episode()
                        .map(open -> open.map(one ->
                                List.of(one.id(), String.valueOf(one.summary().patientId())))),
                session.revision(),
                session.blind())) {
            source.subscribe(value -> {
                update();
                reloadSoon.run();
            });
        }
    }

    private Optional<String> patientId() {
        return model.episode()
                .get()
                .map(open -> open.summary().patientId())
                .filter(id -> !session.blind().get());
    }

    private void update() {
        Widgets.show(this, patientId().isPresent());
        EpisodeSummary open = model.episode().get().map(Episode::summary).orElse(null);
        PatientGlance shown = glance;
        // Until this patient's lines have been read, another's must not stand here.
        boolean current = open != null && shown != null && shown.patientId().equals(open.patientId());
        getChildren().forEach(line -> line.setOpacity(current ? 1 : 0));
        if (open == null || shown == null || !current) {
            return;
        }
        Background known = shown.background();
        background.setText(Stream.of(
                        open.indication() == null
                                ? "No indication"
                                : open.indication().title(),
                        known.anticoagulation().isEmpty()
                                ? "anticoagulation not recorded"
                                : "anticoagulation: " + known.anticoagulation(),
                        known.implantDate() == null ? "" : "implanted\u00a0" + known.implantDate())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" · ")));
        show(note, known.note());
        if (note.isVisible()) {
            Widgets.named(note, known.note());
        }
        String last = shown.decided().stream()
                .filter(episode -> episode.id() != open.id())
                .limit(VERDICTS_SHOWN)
                .map(episode ->
                        (episode.trigger() == null ? "" : episode.trigger().title() + "\u00a0")
                                + requireNonNull(episode.verdict()).title().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(", "));
        show(verdicts, last.isEmpty() ? "" : "Last: " + last);
        double[] heights = shown.amplitudes().stream()
                .mapToDouble(PatientGlance.Amplitude::millivolts)
                .filter(Double::isFinite)
                .toArray();
        show(
                amplitude,
                heights.length == 0
                        ? ""
                        : "R wave, mV: "
                                + Arrays.stream(heights)
                                        .skip(Math.max(0, heights.length - VERDICTS_SHOWN - 1))
                                        .mapToObj(height -> Words.figure(height, 2))
                                        .collect(Collectors.joining(heights.length > 3 ? " " : " → ")));
        show(
                undersensing,
                shown.undersensesRepeatedly()
                        ? shown.undersensed() + " of the last "
                                + shown.decided().size()
                                + " alerts were undersensing: look at the device's sensitivity."
                        : "");
    }

    private static void show(Label line, String text) {
        line.setText(text);
        Widgets.show(line, !text.isEmpty());
    }
}
