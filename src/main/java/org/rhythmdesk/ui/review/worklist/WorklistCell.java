package org.rhythmdesk.ui.review.worklist;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDateTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import javafx.css.PseudoClass;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** One episode in the worklist, under its group's heading if it is the first of the group. */
final class WorklistCell extends ListCell<EpisodeSummary> {
    private static final PseudoClass OPEN = PseudoClass.getPseudoClass("open");

    private static final int LONGEST_NAME = 10;

    private final ReviewModel model;
    private final Session session;
    private final Label group = Widgets.text("", "section", "group");
    private final FontIcon state = Widgets.styled(new FontIcon(), "toned");
    private final Label headline = Widgets.text("", "strong");
    private final Label detail = Widgets.text("", "muted", "fine");
    private final Label time = Widgets.rigid(Widgets.text("", "muted", "fine"));
    private final HBox marks = Widgets.rigid(Widgets.row(4));
    private final HBox entry;
    private final VBox content;

    WorklistCell(ReviewModel model, Session session, Runnable onOpened) {
        this.model = model;
        this.session = session;
        entry = Widgets.row(
                9,
                state,
                Widgets.growing(new VBox(
                        1,
                        Widgets.row(4, headline, Widgets.spacer(), marks),
                        Widgets.row(6, detail, Widgets.spacer(), time))));
        entry.getStyleClass().add("entry");
        content = new VBox(group, entry);
        setGraphic(content);
        setPrefWidth(0);
        entry.setOnMouseClicked(event -> {
            if (getItem() != null) {
                model.open(getItem().id());
                onOpened.run();
            }
        });
    }

    @Override
    protected void updateItem(@Nullable EpisodeSummary episode, boolean empty) {
        super.updateItem(episode, empty);
        // Hidden, not removed: putting it back would restyle the whole cell.
        content.setVisible(!empty && episode != null);
        if (empty || episode == null) {
            return;
        }
        boolean blind = session.blind().get();
        String heading = groupOf(episode);
        group.setText(heading);
        Widgets.show(
                group,
                !heading.isEmpty()
                        && (getIndex() < 1
                                || getIndex() > getListView().getItems().size()
                                || !heading.equals(
                                        groupOf(getListView().getItems().get(getIndex() - 1)))));
        boolean found = !blind && episode.priority().isArrhythmia();
        headline.setText(
                blind
                        ? episode.name()
                        : (found || episode.trigger() == null ? shortHeadline(episode) : episode.triggerTitle()));
        String who = episode.who();
        detail.setText(blind || status(episode, found).isEmpty() ? who : who + " · " + status(episode, found));
        // Without a time, only its name tells an episode from the patient's others.
        boolean nameFits =
                !blind && !who.equals(episode.name()) && episode.name().length() <= LONGEST_NAME;
        time.setText(episode.recordedAt() != null ? shortTime(episode.recordedAt()) : nameFits ? episode.name() : "");
        state.setIconCode(blind ? Feather.CIRCLE : icon(episode));

        Widgets.restyle(state, "ikonli-font-icon", "toned", blind ? "tone-noise" : tone(episode));
        entry.pseudoClassStateChanged(
                OPEN,
                model.episode().get().filter(open -> open.id() == episode.id()).isPresent());
        marks.getChildren().clear();
        mark(episode.flagged() && !blind, Feather.FLAG, "tone-pause");
        mark(episode.signing().sentBack() != null && !blind, Feather.CORNER_UP_LEFT, "tone-pause");
        mark(episode.signing().awaitsPhysician() && !blind, Feather.EDIT_3, "tone-tachycardia");
        mark(episode.followUp() != null && !blind, Feather.PHONE, "tone-pause");
        mark(episode.conflicts() > 0 && !blind, Feather.GIT_PULL_REQUEST, "tone-pause");
        mark(episode.disputedId() != null, Feather.USERS, "tone-pause");
        mark(session.others().get().containsKey(episode.id()), Feather.EYE, "tone-af");
        if (!episode.isSignedOff() && episode.labelled() > 0) {
            marks.getChildren().add(Widgets.text(episode.labelled() + "/" + episode.subEpisodes(), "muted", "fine"));
        }
        setAccessibleText(headline.getText() + ", " + detail.getText() + (episode.flagged() ? ", flagged" : ""));
    }

    /** In full, these headlines would lose their figures to the list's width. */
    private static String shortHeadline(EpisodeSummary episode) {
        return episode.headline()
                .replace("Possible ventricular fibrillation", "Possible VF")
                .replaceFirst("(?i)(?<!supra)ventricular run", "V run");
    }

    private void mark(boolean applies, Ikon icon, String tone) {
        if (applies) {
            marks.getChildren().add(Widgets.styled(new FontIcon(icon), "toned", tone));
        }
    }

    private String groupOf(EpisodeSummary episode) {
        return switch (model.worklist().filter().order()) {
            case URGENCY -> episode.heading();
            case DAY -> Words.day(episode.time().toLocalDate());
            case PATIENT ->
                requireNonNullElse(episode.patientName(), requireNonNullElse(episode.patientId(), "Unknown patient"));
            case ARRIVAL -> "";
        };
    }

    private static String status(EpisodeSummary episode, boolean headlineIsFinding) {
        if (episode.verdict() != null) {
            return episode.verdict().title().toLowerCase(Locale.ROOT);
        }
        if (episode.opinion() == null || episode.isMasked()) {
            return "";
        }
        return headlineIsFinding
                ? episode.triggerTitle().replace("Tachycardia", "Tachy").replace("Bradycardia", "Brady")
                : episode.opinion().title().toLowerCase(Locale.ROOT);
    }

    private static String shortTime(LocalDateTime time) {
        boolean recent =
                !time.isBefore(LocalDateTime.now(ZoneId.systemDefault()).minusHours(20));
        return DateTimeFormatter.ofPattern(
                        recent
                                ? "HH:mm"
                                : time.getYear()
                                                == Year.now(ZoneId.systemDefault())
                                                        .getValue()
                                        ? "d MMM"
                                        : "MMM uuuu",
                        Locale.ENGLISH)
                .format(time);
    }

    private static Ikon icon(EpisodeSummary episode) {
        if (episode.signing().isFinal()) {
            return Feather.CHECK_CIRCLE;
        }
        return switch (episode.priority()) {
            case FIBRILLATION, SUSTAINED_RUN -> Feather.ALERT_OCTAGON;
            case PAUSE -> Feather.PAUSE_CIRCLE;
            case TACHYCARDIA -> Feather.ZAP;
            case SLOW -> Feather.TRENDING_DOWN;
            case AF -> Feather.ACTIVITY;
            case UNCERTAIN -> Feather.HELP_CIRCLE;
            case NOISE -> Feather.SLASH;
            case NOTHING -> Feather.CIRCLE;
            case LIKELY_FALSE -> Feather.MINUS_CIRCLE;
        };
    }

    private static String tone(EpisodeSummary episode) {
        if (episode.signing().isFinal()) {
            return "tone-normal";
        }
        return switch (episode.priority()) {
            case FIBRILLATION, SUSTAINED_RUN, PAUSE, SLOW -> "tone-pause";
            case TACHYCARDIA -> "tone-tachycardia";
            case AF -> "tone-af";
            case UNCERTAIN, NOISE, NOTHING, LIKELY_FALSE -> "tone-noise";
        };
    }
}
