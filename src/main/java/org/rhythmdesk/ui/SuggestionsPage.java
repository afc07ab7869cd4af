package org.rhythmdesk.ui;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.Separator;
import javafx.scene.control.Slider;
import javafx.scene.control.TextField;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.rhythmdesk.analysis.ClinicLimits;
import org.rhythmdesk.app.AnalysisSettings;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The settings page for each label's sensitivity, the clinic's limits and the paper size. */
final class SuggestionsPage {
    private final Session session;
    private final AnalysisSettings before;
    private final Atlas atlas;
    private final ObjectProperty<Sensitivity> sensitivity = new SimpleObjectProperty<>();
    private final ObjectProperty<PaperSize> paper = new SimpleObjectProperty<>();
    private final List<TextField> limits = new ArrayList<>();
    private final javafx.scene.control.Label problem = Widgets.paragraph("", "danger", "fine");

    private SuggestionsPage(Session session, AnalysisSettings before, Atlas atlas) {
        this.session = session;
        this.before = before;
        this.atlas = atlas;
        sensitivity.set(before.sensitivity());
        paper.set(session.desk().paper());
    }

    static SettingsPage of(Session session, AnalysisSettings before, Atlas atlas) {
        return new SuggestionsPage(session, before, atlas).page();
    }

    private SettingsPage page() {
        VBox content = new VBox(
                10,
                Widgets.text("How readily each label is suggested", "strong"),
                sliders(),
                Widgets.paragraph(
                        "Measured on the atlas's own training strips, by their clusters. Your patients may differ.",
                        "muted",
                        "fine"),
                new Separator(),
                Widgets.text("The clinic's limits", "strong"),
                limitFields(),
                problem,
                new Separator(),
                Widgets.row(
                        10,
                        Widgets.text("Reports are printed on", "strong"),
                        Widgets.choice(
                                "Paper size",
                                List.of(PaperSize.values()),
                                size -> size == PaperSize.A4 ? "A4" : "Letter",
                                paper)),
                Widgets.paragraph(
                        "Sensitivities and limits hold for everyone on this workspace. Saving renews the suggestions of open episodes; decisions stay.",
                        "muted",
                        "fine"));
        BooleanProperty unfit = new SimpleBooleanProperty();
        limits.forEach(field ->
                field.textProperty().subscribe(text -> unfit.set(parsedLimits().isEmpty())));
        return new SettingsPage("Suggestions and limits", content, unfit, this::save);
    }

    private Node sliders() {
        GridPane grid = new GridPane(18, 6);
        grid.addRow(
                0,
                new Region(),
                Widgets.row(
                        0,
                        Widgets.text("fewer", "muted", "fine"),
                        Widgets.spacer(),
                        Widgets.text("more", "muted", "fine")),
                Widgets.rigid(Widgets.text("Sensitivity", "section")),
                Widgets.rigid(Widgets.text("Specificity", "section")),
                Widgets.rigid(Widgets.text("Right when suggested", "section")));
        for (Label label : Label.values()) {
            Slider slider = Widgets.styled(
                    new Slider(
                            -Sensitivity.MOST_STEPS,
                            Sensitivity.MOST_STEPS,
                            sensitivity.get().of(label)),
                    "small");
            slider.setId("sensitivity-" + label.id());
            slider.setAccessibleText("Sensitivity for " + label.title());
            slider.setMajorTickUnit(1);
            slider.setMinorTickCount(0);
            slider.setBlockIncrement(1);
            slider.setSnapToTicks(true);
            slider.setPrefWidth(220);
            slider.valueProperty()
                    .subscribe(value ->
                            sensitivity.set(sensitivity.get().with(label, (int) Math.round(value.doubleValue()))));
            grid.addRow(
                    1 + label.ordinal(),
                    Widgets.rigid(Widgets.text(label.title())),
                    slider,
                    effect(confusion -> confusion.sensitivity(label)),
                    effect(confusion -> confusion.specificity(label)),
                    effect(confusion -> (double) confusion.count(label, label) / confusion.suggestions(label)));
        }
        return grid;
    }

    private Node effect(ToDoubleFunction<Confusion> measure) {
        javafx.scene.control.Label text = Widgets.text("", "effect");
        text.textProperty()
                .bind(sensitivity
                        .map(chosen -> measure.applyAsDouble(atlas.effect(chosen)))
                        .map(share -> Double.isNaN(share) ? "–" : Words.format("%.1f %%", 100 * share)));
        return text;
    }

    private Node limitFields() {
        ClinicLimits current = before.limits();
        GridPane grid = new GridPane(8, 6);
        grid.addRow(
                0,
                Widgets.text("A pause lasts at least"),
                field("Pause in seconds", current.pauseSeconds()),
                Widgets.text("s"));
        grid.addRow(
                1,
                Widgets.text("A slow rate is under"),
                field("Slow rate in bpm", current.bradycardiaBpm()),
                Widgets.text("bpm for"),
                field("Beats of a slow rate", current.bradycardiaBeats()),
                Widgets.text("beats"));
        grid.addRow(
                2,
                Widgets.text("A fast rate is over"),
                field("Fast rate in bpm", current.tachycardiaBpm()),
                Widgets.text("bpm for"),
                field("Beats of a fast rate", current.tachycardiaBeats()),
                Widgets.text("beats"));
        grid.addRow(
                3,
                Widgets.text("A sudden rate drop is a fall by"),
                field("Rate drop in per cent", 100 * current.rateDropShare()),
                Widgets.text("%"));
        return grid;
    }

    private TextField field(String name, double value) {
        TextField field = Widgets.styled(
                new TextField(new BigDecimal(value, new MathContext(6))
                        .stripTrailingZeros()
                        .toPlainString()),
                "small");
        field.setAccessibleText(name);
        field.setPrefColumnCount(4);
        limits.add(field);
        return field;
    }

    private Optional<ClinicLimits> parsedLimits() {
        if (!limits.stream().allMatch(field -> field.getText().strip().matches("\\d{1,3}([.,]\\d+)?"))) {
            problem.setText("Each limit is a number.");
            return Optional.empty();
        }
        double[] values = limits.stream()
                .mapToDouble(field -> Double.parseDouble(field.getText().strip().replace(',', '.')))
                .toArray();
        try {
            problem.setText("");
            return Optional.of(new ClinicLimits(
                    values[0], values[1], (int) values[2], values[3], (int) values[4], values[5] / 100));
        } catch (IllegalArgumentException invalid) {
            problem.setText(invalid.getMessage());
            return Optional.empty();
        }
    }

    private void save() {
        session.desk().settings().set("paper", paper.get());
        ClinicLimits chosenLimits = parsedLimits().orElse(before.limits());
        Sensitivity chosen = sensitivity.get();
        if (!chosenLimits.equals(before.limits()) || !chosen.equals(before.sensitivity())) {
            session.tasks()
                    .start(
                            "Renewing suggestions",
                            progress -> {
                                session.desk()
                                        .change(current -> new AnalysisSettings(current.atlas(), chosenLimits, chosen));
                                return session.desk().reanalyze(progress);
                            },
                            count -> session.shell()
                                    .notices()
                                    .say("Suggestions renewed for " + Words.count(count, "episode")));
        }
    }
}
