package org.rhythmdesk.ui.shell;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.stage.WindowEvent;
import org.rhythmdesk.io.AmbiguousFileException;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Trace;

/** Asks what a batch of like files leaves open, with a preview on ECG paper that follows each answer. */
public final class ImportQuestion {
    private static final String UNKNOWN_UNIT = "Unknown";
    private static final Map<String, Double> MILLIVOLTS_PER = Map.of("V", 1000.0, "mV", 1.0, "µV", 0.001);
    private static final double PREVIEW_RATE_HZ = 250;

    private final AmbiguousFileException question;
    private final List<Path> files;
    private final ReadOptions options;
    private final ObjectProperty<Integer> lead = new SimpleObjectProperty<>(0);
    private final ObjectProperty<String> unit = new SimpleObjectProperty<>(UNKNOWN_UNIT);
    private final ObjectProperty<Kind> kind = new SimpleObjectProperty<>();
    private final TextField rate = Widgets.styled(new TextField(), "small");
    private final ComboBox<String> unitBox =
            Widgets.choice("Unit", List.of(UNKNOWN_UNIT, "mV", "µV", "V"), name -> name, unit);
    private final EcgPaper paper = new EcgPaper();
    private final Label hint = Widgets.text("", "muted", "fine");

    public ImportQuestion(AmbiguousFileException question, List<Path> files, ReadOptions options) {
        this.question = question;
        this.files = files;
        this.options = options;
        kind.set(options.kind());
        List<AmbiguousFileException.Preview> leads = question.leads();
        lead.set(IntStream.range(0, leads.size())
                .filter(index -> leads.get(index).name().equalsIgnoreCase(options.channel())
                        || leads.get(index).name().matches("(?i).*e[ck]g.*"))
                .findFirst()
                .orElse(0));
    }

    /** {@code afterwards} runs once the dialog has closed, answered or not. */
    public void show(Dialogs dialogs, String verb, Consumer<ReadOptions> onAnswer, Runnable afterwards) {
        List<AmbiguousFileException.Preview> leads = question.leads();
        rate.setId("rate");
        rate.setAccessibleText("Sampling rate in hertz");
        rate.setPrefColumnCount(6);
        paper.setPrefSize(820, 190);
        paper.setAccessibleText("Preview");
        String problem = question.question() == AmbiguousFileException.Question.RATE
                ? " does not state its sampling rate."
                : " does not make clear which lead is the one to review.";
        HBox fields = Widgets.row(
                18,
                field(
                        "Lead",
                        Widgets.choice(
                                "Lead",
                                IntStream.range(0, leads.size()).boxed().toList(),
                                index -> leads.get(index).name(),
                                lead)),
                field("Rate (Hz)", rate),
                field("Unit", unitBox),
                field("Kind", Widgets.choice("Kind", List.of(Kind.values()), Words::kind, kind)));
        Button proceed = dialogs.confirm(
                "How should this be read?",
                new VBox(
                        12,
                        Widgets.text(FileNames.name(files.get(0))
                                + problem
                                + (files.size() > 1
                                        ? " The answer also serves the " + Words.count(files.size() - 1, "other file")
                                                + " like it."
                                        : "")),
                        fields,
                        Widgets.growing(paper),
                        hint),
                verb,
                () -> onAnswer.accept(answer()));
        proceed.getScene()
                .getWindow()
                .addEventHandler(WindowEvent.WINDOW_HIDDEN, event -> Platform.runLater(afterwards));
        lead.subscribe(index -> {
            double stated = leads.get(index).rateHz();
            rate.setDisable(!Double.isNaN(stated));
            unitBox.setDisable(leads.get(index).calibrated());
            if (!Double.isNaN(stated)) {
                rate.setText(Words.format("%.6g", stated).replaceFirst("\\.0*$|(\\.\\d*[1-9])0+$", "$1"));
            }
            preview();
        });
        unit.subscribe(this::preview);
        rate.textProperty().subscribe(text -> {
            proceed.setDisable(Double.isNaN(rateHz()));
            preview();
        });
        Platform.runLater(rate::requestFocus);
    }

    private ReadOptions answer() {
        return options.withKind(kind.get())
                .withChannel(lead.get().toString())
                .withRateHz(rate.isDisabled() ? null : rateHz())
                .withUnit(
                        unitBox.isDisabled() || unit.get().equals(UNKNOWN_UNIT)
                                ? null
                                : unit.get().replace('µ', 'u'));
    }

    private double rateHz() {
        String text = rate.getText().strip().replace(',', '.');
        return text.matches("\\d+\\.?\\d*") && Double.parseDouble(text) >= 1 ? Double.parseDouble(text) : Double.NaN;
    }

    private void preview() {
        float[] samples = question.leads().get(lead.get()).samples();
        boolean rateKnown = !Double.isNaN(rateHz());
        double rateHz = rateKnown ? rateHz() : PREVIEW_RATE_HZ;
        boolean unitChosen = !unitBox.isDisabled() && MILLIVOLTS_PER.containsKey(unit.get());
        double scale = unitChosen ? MILLIVOLTS_PER.getOrDefault(unit.get(), 1.0) : 1;
        Trace trace = new Trace(
                i -> scale * samples[i], samples.length, rateHz, 0, rateKnown ? Ink.TRACE : Ink.REFERENCE, 1.2);
        paper.show(new EcgPaper.Sheet(
                trace,
                unitChosen,
                new Span(0, Math.max(0.01, Math.min(10, samples.length / rateHz))),
                10,
                EcgPaper.STANDARD_SPEED,
                Double.NaN,
                false,
                unitChosen && rateKnown,
                List.of()));
        hint.setText(
                rateKnown
                        ? "With the right rate, a large cell is 0.2 s and a resting heart beats every three to six cells."
                        : "Type the rate that the device records at. Until then the preview is not to scale.");
    }

    private static Node field(String name, Node control) {
        return new VBox(3, Widgets.text(name, "section"), control);
    }
}
