package org.rhythmdesk.ui.review.episode;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import javafx.beans.value.ObservableValue;
import javafx.css.PseudoClass;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.control.TitledPane;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Decision;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.Standing;
import org.rhythmdesk.rhythm.Cluster;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Suggestion;
import org.rhythmdesk.rhythm.measure.LorenzPlot;
import org.rhythmdesk.ui.review.paper.Display;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.LabelChip;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The selected rhythm, why the selected strip has its suggestion, and who has decided it. */
final class EvidencePane extends VBox {
    private static final double BAR_PIXELS = 40;

    private final ReviewModel model;
    private final Deciding deciding;
    private final Session session;
    private final VBox decisions = new VBox(5);
    private final javafx.scene.control.Label title = Widgets.text("", "strong");
    private final javafx.scene.control.Label unsure = Widgets.text("Unsure", "badge", "tone-tachycardia");
    private final javafx.scene.control.Label decider = Widgets.paragraph("", "muted", "fine");
    private final VBox reasons = new VBox(2);
    private final VBox remarks = new VBox(2);
    private final javafx.scene.control.Label beats = Widgets.paragraph("", "fine");
    private final Display display;
    private final javafx.scene.control.Label likeIt = Widgets.paragraph("", "muted", "fine");
    private final Map<Label, CountRow> counts = new EnumMap<>(Label.class);
    private final LorenzSketch lorenz = new LorenzSketch();
    private final TitledPane clusterLine = Widgets.styled(new TitledPane(), "one-line");
    private final VBox suggestion;

    EvidencePane(ReviewModel model, Deciding deciding, Session session, Display display, Node rhythm, Node similar) {
        super(10);
        this.display = display;
        reasons.setId("reasons");
        this.model = model;
        this.deciding = deciding;
        this.session = session;
        setId("evidence");
        getStyleClass().add("padded");
        VBox table = new VBox(
                2,
                Widgets.row(
                        6,
                        Widgets.text("Its cluster", "section"),
                        Widgets.spacer(),
                        figure("Strips", 44, "muted"),
                        figure("p-value", 56, "muted")));
        for (Label label : Label.values()) {
            CountRow row = new CountRow(label);
            counts.put(label, row);
            table.getChildren().add(row);
        }
        clusterLine.setId("cluster");
        clusterLine.setContent(new VBox(5, table, likeIt));
        clusterLine.setAnimated(false);
        clusterLine.setExpanded(session.desk().settings().flag("cluster.shown"));
        clusterLine
                .expandedProperty()
                .subscribe((before, shown) -> session.desk().settings().set("cluster.shown", shown));
        suggestion = new VBox(
                10,
                new VBox(4, Widgets.row(8, title, Widgets.rigid(unsure)), decider, reasons),
                clusterLine,
                remarks,
                new VBox(2, Widgets.text("All beats of the recording", "section"), beats));
        javafx.scene.control.Label caption = Widgets.named(
                Widgets.text("Lorenz plot, ΔRR in ms", "section"),
                "Each change in RR interval against the next one. A regular rhythm stays in the middle cell.");
        getChildren().addAll(rhythm, decisions, suggestion, new VBox(2, caption, lorenz), similar);
        heightProperty().subscribe(() -> lorenz.setPrefHeight(getWidth() > 280 ? 190 : 140));
        for (ObservableValue<?> source : List.of(model.traced(), model.selected(), session.blind())) {
            source.subscribe((before, after) -> update());
        }
        update();
    }

    private void update() {
        Episode episode = model.traced().get().orElse(null);
        if (episode == null) {
            return;
        }
        SubEpisode subEpisode =
                episode.analysis().subEpisodes().get(model.selected().get());
        Suggestion suggested = subEpisode.suggestion();
        Cluster cluster = suggested.cluster();
        Widgets.show(suggestion, !model.isBlind());
        title.setText("Label: " + inSentence(suggested.label()) + "?");
        Widgets.show(unsure, !suggested.confident());
        display.pointedAt.set(List.of());
        decider.setText(
                switch (suggested.decidedBy()) {
                    case CLUSTER -> "What most placed it in its cluster:";
                    case MEASUREMENT -> "A safety rule outranked its cluster:";
                    case UNRECORDED -> "An earlier release analysed it, and noted:";
                });
        reasons.getChildren()
                .setAll(suggested.grounds().stream().map(this::bullet).toList());
        remarks.getChildren().setAll(Widgets.text("Also", "section"));
        suggested.remarks().forEach(remark -> remarks.getChildren().add(bullet(remark)));
        Widgets.show(remarks, !suggested.remarks().isEmpty());
        beats.setText(episode.analysis().describeBeats().replace(" %", "\u00a0%"));
        Label lowest = Arrays.stream(Label.values())
                .min(Comparator.comparingDouble(cluster::logPValue).thenComparing(label -> label != suggested.label()))
                .orElseThrow();
        likeIt.setText(summary(suggested, lowest));
        clusterLine.setText(Words.format(
                "Cluster: %,d of %,d %s, p %s",
                cluster.count(lowest),
                cluster.labelledCount(),
                inSentence(lowest),
                Words.pValue(cluster.logPValue(lowest))));
        Label marked = suggested.decidedBy() == Suggestion.Decider.MEASUREMENT ? lowest : suggested.label();
        counts.forEach((label, row) -> row.show(cluster, label, label == marked));
        lorenz.show(LorenzPlot.of(episode.analysis().beats().within(subEpisode.span())));
        showDecisions(episode, model.selected().get());
    }

    /** Lists the strip's decisions, unless the only one is the reviewer's own, which the strip already shows. */
    private void showDecisions(Episode episode, int ordinal) {
        List<Decision> all = episode.decisionsOn(ordinal);
        boolean conflict = episode.isConflict(ordinal);
        decisions.getChildren().clear();
        Widgets.show(
                decisions,
                all.stream()
                        .anyMatch(decision ->
                                !decision.reviewer().equals(session.reviewer().get())
                                        || decision.origin() != Origin.INDIVIDUAL));
        if (!decisions.isVisible()) {
            return;
        }
        decisions
                .getChildren()
                .add(Widgets.text(
                        conflict ? "Reviewers disagree" : "Labels", conflict ? "danger" : "section", "strong"));
        for (Decision decision : all) {
            String who = decision.origin() == Origin.INDIVIDUAL
                    ? decision.reviewer()
                    : decision.origin().id() + ", " + decision.reviewer();
            decisions
                    .getChildren()
                    .add(Widgets.row(
                            8,
                            new LabelChip().show(decision.label(), decision.origin(), null),
                            Widgets.named(
                                    Widgets.text(who + (decision.settles() ? ", settled" : ""), "muted", "fine"),
                                    who + ", " + Words.time(decision.decidedAt()))));
        }
        if (conflict) {
            decisions
                    .getChildren()
                    .add(new FlowPane(
                            6,
                            6,
                            Standing.counted(all).stream()
                                    .map(Decision::label)
                                    .distinct()
                                    .map(label -> Widgets.button(
                                            "Settle as " + inSentence(label), () -> deciding.settle(label), "small"))
                                    .toArray(Node[]::new)));
        }
    }

    /** Pointing at a reason lights up the parts of the trace that show it. */
    private Node bullet(Reason reason) {
        HBox row = new HBox(6, Widgets.rigid(Widgets.text("•", "muted")), Widgets.paragraph(reason.sentence()));
        if (!reason.places().isEmpty()) {
            row.getStyleClass().add("reason");
            row.hoverProperty()
                    .subscribe((before, pointed) -> display.pointedAt.set(pointed ? reason.places() : List.of()));
        }
        return row;
    }

    private static String summary(Suggestion suggested, Label lowest) {
        Cluster cluster = suggested.cluster();
        String counts = cluster.id() == Cluster.OUTLIERS
                ? "It lies outside every cluster; the counts are those of the other outliers."
                : Words.format(
                        "%,d of %,d like it are labelled %s, which has the lowest p-value.",
                        cluster.count(lowest), cluster.labelledCount(), inSentence(lowest));
        return counts
                + switch (suggested.decidedBy()) {
                    case CLUSTER ->
                        lowest == suggested.label()
                                ? ""
                                : " The sensitivity settings put " + inSentence(suggested.label()) + " ahead of it.";
                    case MEASUREMENT -> "";
                    case UNRECORDED -> " That release did not decide by these p-values.";
                };
    }

    private static String inSentence(Label label) {
        return label == Label.AF ? label.title() : label.id();
    }

    private static javafx.scene.control.Label figure(String text, double width, String style) {
        javafx.scene.control.Label figure = Widgets.text(text, "fine", style);
        figure.setMinWidth(width);
        figure.setAlignment(Pos.CENTER_RIGHT);
        return figure;
    }

    private static final class CountRow extends HBox {
        private final Region bar = Widgets.styled(new Region(), "share");
        private final javafx.scene.control.Label count = figure("", 36, "count");
        private final javafx.scene.control.Label pValue = figure("", 56, "count");

        CountRow(Label label) {
            super(6);
            setAlignment(Pos.CENTER_LEFT);
            getStyleClass().addAll("count-row", LabelChip.toneOf(label));
            javafx.scene.control.Label name = Widgets.text(label.title(), "fine");
            name.setMinWidth(72);
            bar.setMaxHeight(7);
            HBox track = Widgets.growing(Widgets.row(0, bar));
            track.setPrefWidth(BAR_PIXELS);
            getChildren().addAll(name, track, count, pValue);
        }

        void show(Cluster cluster, Label label, boolean suggested) {
            bar.setPrefWidth(cluster.count(label) == 0 ? 0 : Math.max(2, BAR_PIXELS * cluster.share(label)));
            count.setText(Words.format("%,d", cluster.count(label)));
            pValue.setText(Words.pValue(cluster.logPValue(label)));
            pseudoClassStateChanged(PseudoClass.getPseudoClass("suggested"), suggested);
        }
    }
}
