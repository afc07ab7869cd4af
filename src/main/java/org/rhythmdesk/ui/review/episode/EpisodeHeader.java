package org.rhythmdesk.ui.review.episode;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.Signing;
import org.rhythmdesk.review.TextDirection;
import org.rhythmdesk.ui.review.patient.IdentityActions;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Whose episode this is, what triggered it, and the opinion on it. */
final class EpisodeHeader extends VBox {

    private final Session session;
    private final Label title = Widgets.text("", "heading");
    private final Label facts = Widgets.text("", "muted", "fine");
    private final HBox badges = Widgets.row(6);
    private final Label opinion = Widgets.rigid(Widgets.text("", "strong", "toned"));
    private final Label reason = Widgets.text("", "fine");
    private final HBox opinionBox = Widgets.row(10, opinion, reason);
    private final Label warnings = Widgets.text("", "notice");
    private final Label conflict = Widgets.growing(Widgets.paragraph(""));
    private final HBox conflictBar;
    private final Label followUp = Widgets.growing(Widgets.paragraph(""));
    private final HBox followUpBar;
    private final Label sentBack = Widgets.paragraph("", "notice");
    private final Label placement = Widgets.text("", "notice");
    private final Hyperlink day = Widgets.rigid(Widgets.styled(new Hyperlink(), "fine"));
    private String modelInUse = "";

    EpisodeHeader(ReviewModel model, Session session, Runnable onDay, Runnable onCloseFollowUp) {

        this.session = session;
        title.setId("episode-title");
        // Where room is short the badges give way, and the patient's name last.
        title.minWidthProperty()
                .bind(Bindings.createDoubleBinding(
                        () -> Math.min(title.prefWidth(-1), 0.3 * getWidth()), title.textProperty(), widthProperty()));
        opinionBox.setId("opinion");
        opinion.setGraphicTextGap(6);
        reason.setWrapText(true);
        reason.setMaxHeight(34);
        opinionBox.maxWidthProperty().bind(widthProperty().multiply(0.5));
        warnings.setMaxWidth(Double.MAX_VALUE);
        VBox identity = Widgets.growing(new VBox(1, Widgets.row(10, title, badges), Widgets.row(10, facts, day)));
        day.setId("day");

        day.setOnAction(event -> onDay.run());
        Widgets.named(day, "Show this patient's open episodes within 24 hours together (Shift+G)");
        sentBack.setId("sent-back");
        placement.setId("placement");
        Stream.of(sentBack, placement).forEach(line -> line.setMaxWidth(Double.MAX_VALUE));
        for (ObservableValue<?> source :
                List.of(model.episode(), model.worklist().page(), session.blind())) {
            source.subscribe(value -> showDay(model));
        }
        identity.setMinWidth(260);
        identity.setPrefWidth(260);
        conflict.setMaxWidth(Double.MAX_VALUE);
        conflictBar = Widgets.styled(
                Widgets.row(
                        10,
                        new FontIcon(Feather.USERS),
                        conflict,
                        Widgets.button("Settle…", new IdentityActions(model, session)::settleConflict, "small")),
                "banner");
        conflictBar.setId("identity-conflict");
        followUp.setMaxWidth(Double.MAX_VALUE);
        followUpBar = Widgets.styled(
                Widgets.row(
                        10,
                        new FontIcon(Feather.PHONE),
                        followUp,
                        Widgets.keyButton("Close…", "Shift+F", onCloseFollowUp, "small")),
                "banner");
        followUpBar.setId("follow-up");
        getChildren()
                .addAll(
                        Widgets.styled(Widgets.row(14, identity, opinionBox), "top-bar"),
                        conflictBar,
                        followUpBar,
                        sentBack,
                        placement,
                        warnings);
        for (ObservableValue<?> source : List.of(model.episode(), session.blind(), session.others())) {
            source.subscribe((before, after) -> model.episode().get().ifPresent(this::show));
        }
        model.episode().get().ifPresent(this::show);
        Reload<String> version = new Reload<>(
                        session.shell(), () -> () -> session.desk().analyzer().modelVersion(), inUse -> {
                            if (!inUse.equals(modelInUse)) {
                                modelInUse = inUse;
                                model.episode().get().ifPresent(this::show);
                            }
                        })
                .onlyIf(() -> model.episode().get().isPresent());
        model.episode().map(open -> open.map(Episode::analysisRevision)).subscribe((before, after) -> version.run());
    }

    private void showDay(ReviewModel model) {
        long others = model.episode()
                .get()
                .map(Episode::summary)
                .map(open -> model.worklist().page().get().episodes().stream()
                        .filter(listed ->
                                listed.id() != open.id() && !listed.isSignedOff() && open.sharesDayWith(listed))
                        .count())
                .orElse(0L);
        day.setText(others + " more that day");
        Widgets.show(day, others > 0 && !session.blind().get());
    }

    private void show(Episode episode) {
        EpisodeSummary summary = episode.summary();
        EpisodeFacts known = episode.recording().facts();
        String who = summary.who();
        title.setText(summary.trigger() == null ? who : who + "  ·  " + summary.triggerTitle());
        facts.setText(Stream.of(
                        summary.patientName() != null ? summary.patientId() : null,
                        known.birthDate() == null ? null : "born " + known.birthDate(),
                        summary.indication() == null
                                ? null
                                : summary.indication().title(),
                        summary.recordedAt() != null
                                ? Words.time(summary.recordedAt())
                                : "imported " + Words.time(summary.importedAt()),
                        summary.name(),
                        episode.recording().hasTrace() ? Words.duration(summary.durationSeconds()) : null,
                        known.device(),
                        episode.recording().kind() == Kind.EAR
                                ? "ear lead " + episode.recording().lead().name()
                                : null)
                .filter(Objects::nonNull)
                .map(TextDirection::isolated)
                .collect(Collectors.joining("  ·  ")));
        showBadges(episode);
        Widgets.show(
                sentBack,
                summary.signing().sentBack() != null && !session.blind().get());
        sentBack.setText("Sent back by " + summary.signing().sentBack());
        Widgets.show(
                placement,
                summary.placement() != null
                        && !summary.signing().isFinal()
                        && !session.blind().get());
        placement.setText(
                summary.placement() == null
                        ? ""
                        : summary.placement().reason()
                                + (summary.isMasked()
                                        ? ": the opinion and the suggestions show once you have given a verdict (1, 2 or 3)."
                                        : "."));
        Widgets.show(followUpBar, summary.followUp() != null && !session.blind().get());
        followUp.setText("Contact the patient: " + summary.followUp());
        Widgets.show(conflictBar, summary.disputedId() != null);
        conflict.setText("Identity conflict: the file gives the ID of patient " + summary.disputedId()
                + ", who has another name or birth date.");

        Alert alert = episode.analysis().alert();
        Widgets.show(
                opinionBox,
                !session.blind().get()
                        && !summary.isMasked()
                        && (alert != null || summary.priority().isArrhythmia()));
        Opinion stated = alert == null ? Opinion.LIKELY_TRUE : alert.opinion();
        opinion.setText(alert == null ? "Found" : stated.title());
        reason.setText(alert == null ? summary.headline() : alert.reason());
        opinion.setGraphic(new FontIcon(
                switch (stated) {
                    case LIKELY_TRUE -> Feather.ALERT_CIRCLE;
                    case UNCERTAIN -> Feather.HELP_CIRCLE;
                    case LIKELY_FALSE -> Feather.MINUS_CIRCLE;
                }));
        Widgets.restyle(
                opinionBox,
                "opinion",
                switch (stated) {
                    case LIKELY_TRUE -> "tone-pause";
                    case UNCERTAIN -> "tone-tachycardia";
                    case LIKELY_FALSE -> "tone-noise";
                });
        Widgets.show(warnings, !episode.analysis().warnings().isEmpty());
        warnings.setText(String.join("  ·  ", episode.analysis().warnings()));
        if (warnings.isVisible()) {
            Widgets.named(warnings, String.join("\n", episode.analysis().warnings()));
        }
    }

    private void showBadges(Episode episode) {
        badges.getChildren().clear();
        SignOff signOff = episode.summary().signOff();
        if (signOff != null) {
            badges.getChildren()
                    .add(Widgets.named(
                            Widgets.text("Signed off by " + signOff.reviewer(), "badge", "tone-normal"),
                            "Signed off " + Words.time(signOff.at())));
        }
        Signing signing = episode.summary().signing();
        SignOff countersignature = signing.countersignature();
        if (countersignature != null) {
            badges.getChildren()
                    .add(Widgets.named(
                            Widgets.text("Countersigned by " + countersignature.reviewer(), "badge", "tone-normal"),
                            "Countersigned " + Words.time(countersignature.at())));
        } else if (signing.awaitsPhysician() && !session.blind().get()) {
            badges.getChildren().add(Widgets.text("Awaits the physician", "badge", "tone-tachycardia"));
        }
        if (episode.summary().simulated()) {
            badges.getChildren()
                    .add(Widgets.named(
                            Widgets.text("Simulated", "badge"), "A simulated sample. Its result is never sent."));
        } else if (signing.isFinal() && episode.summary().patientId() == null) {
            badges.getChildren()
                    .add(Widgets.named(
                            Widgets.text("Held: no patient", "badge", "tone-pause"),
                            "Its result is not sent until Episode > Move to another patient gives it one."));
        }
        Provenance provenance = episode.recording().provenance();
        if (provenance != null && episode.recording().hasTrace()) {
            badges.getChildren()
                    .add(Widgets.named(
                            Widgets.text(
                                    provenance.medium() == Provenance.Medium.PICTURE
                                            ? "Recovered from a picture"
                                            : "Recovered from a PDF",
                                    "badge",
                                    "tone-af"),
                            provenance.describe() + " V shows the page."));
        }
        List<String> others = session.others().get().getOrDefault(episode.id(), List.of());
        if (!others.isEmpty()) {
            badges.getChildren().add(Widgets.text("Also open: " + String.join(", ", others), "badge", "tone-af"));
        }
        if (!episode.corrections().isEmpty()) {
            badges.getChildren().add(Widgets.text("Corrected", "badge"));
        }
        if (signOff == null
                && !modelInUse.isEmpty()
                && !modelInUse.equals(episode.analysis().modelVersion())) {
            badges.getChildren()
                    .add(
                            Widgets.named(
                                    Widgets.text("Earlier model", "badge", "tone-tachycardia"),
                                    "Analysed with another model or other settings than those in use. Edit > Renew the open episodes' suggestions brings it up to date."));
        }
        if (session.blind().get()) {
            badges.getChildren().add(Widgets.text("Blind", "badge"));
        }
    }
}
