package org.rhythmdesk.ui.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.control.TextField;
import javafx.scene.layout.StackPane;
import javafx.stage.Stage;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.detect.deepmf.Kernel;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.simulation.SimulatedEar;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.training.window.WindowTables;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Notices;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Theme;
import org.testfx.framework.junit5.ApplicationTest;
import org.testfx.util.WaitForAsyncUtils;

class LabViewTest extends ApplicationTest {
    private static final Recording CHEST =
            new SimulatedEcg(1, 1).ectopy(32, 70, 0.2, true).recording("chest", 128, 30);
    private static final Recording EAR = SimulatedEar.recording("ear", 1, 30, 3);

    @TempDir
    Path folder;

    private final Notices notices = new Notices();
    private LabView lab;
    private Shell shell;

    @Override
    public void start(Stage stage) {
        shell = new Shell(new Tasks(Runnable::run, Runnable::run, Runnable::run, notices), notices, new Dialogs(stage));
        lab = new LabView(shell);
        var scene = new Scene(new StackPane(lab.node()), 1290, 700);
        Theme.LIGHT.apply(scene);
        stage.setScene(scene);
        stage.show();
    }

    @AfterEach
    void nothingFailed() {
        assertThat(notices.problem().get()).isEmpty();
    }

    private void open(Recording recording, String tab) {
        interact(() -> {
            lab.select(tab);
            lab.open(recording, 12);
        });
        interact(() -> {
            lab.node().applyCss();
            lab.node().getScene().getRoot().layout();
        });
    }

    private void command(String title) {
        interact(lab.commands().stream()
                .filter(command -> command.title().equals(title))
                .findFirst()
                .orElseThrow()
                .action());
    }

    /** Holds the training until the screen has followed, so that it cannot outrun a press of Cancel. */
    private void onScreen(Runnable update) {
        if (Platform.isFxApplicationThread()) {
            update.run();
        } else {
            CompletableFuture.runAsync(update, Platform::runLater).join();
        }
    }

    private Series series(String panel, String nameEnding) {
        return lookup("#" + panel).<Panel>query().drawing().series().stream()
                .filter(series -> series.name().endsWith(nameEnding))
                .findFirst()
                .orElseThrow();
    }

    private double[] shown(String panel, String nameEnding) {
        Series series = series(panel, nameEnding);
        return IntStream.range(0, series.length()).mapToDouble(series.value()).toArray();
    }

    /** Equation 1 and the tanh, written out here so as to share nothing with the product. */
    private void assertTheTemplatesGiveTheOutput() {
        double[] signal = shown("smf-signal-0", "");
        for (int step = 0; step < 3; step++) {
            double[] input = signal;
            double[] taps = shown("smf-template-" + step, "");
            signal = IntStream.range(0, 250)
                    .mapToDouble(n -> Math.tanh(IntStream.range(0, 8)
                            .filter(k -> n + k - 4 >= 0 && n + k - 4 < 250)
                            .mapToDouble(k -> taps[k] * input[n + k - 4])
                            .sum()))
                    .toArray();
        }
        assertThat(shown("smf-output", "")).containsExactly(signal, within(1e-4));
    }

    @Test
    void theTemplatesOnScreenAppliedToTheInputGiveTheOutputOnScreen() {
        open(CHEST, "SMF");
        assertThat(shown("smf-output", "peaks")).isNotEmpty();
        assertTheTemplatesGiveTheOutput();
        double start = series("smf-output", "").x().applyAsDouble(0);
        command("Next window");
        assertThat(series("smf-output", "").x().applyAsDouble(0)).isCloseTo(start + 0.4, within(1e-9));
        assertTheTemplatesGiveTheOutput();
    }

    @Test
    void draggingATapChangesTheLaterStepsUntilItIsRestored() {
        open(CHEST, "SMF");
        double[] first = shown("smf-template-0", "");
        double[] second = shown("smf-template-1", "");
        drag("#smf-template-0").dropBy(0, 25);
        double[] edited = shown("smf-template-0", "");
        assertThat(IntStream.range(0, 8).filter(k -> edited[k] != first[k])).hasSize(1);
        assertThat(shown("smf-template-1", "")).isNotEqualTo(second);
        assertTheTemplatesGiveTheOutput();
        clickOn("Restore the taps");
        assertThat(shown("smf-template-1", "")).isEqualTo(second);
    }

    @Test
    void oneKeyJumpsToTheNextError() {
        double missing = CHEST.referenceBeats().seconds()[25];
        open(CHEST.withReferenceBeats(CHEST.referenceBeats().keeping(i -> i != 25)), "SMF");
        command("Next miss or false beat");
        assertThat(series("smf-output", "").x().applyAsDouble(125)).isCloseTo(missing, within(0.3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Detectors", "Network", "Vote", "Noise", "SMF", "Deep-MF", "Ear", "HKF", "HRV"})
    void everyInspectorExportsAndSurvivesADeadLead(String tab) throws Exception {
        open(EAR, tab);
        interact(() -> lab.exportTo(folder.resolve("signals.csv")));
        assertThat(Files.readAllLines(folder.resolve("signals.csv")).stream()
                        .map(line -> line.replaceFirst("\",.*", ""))
                        .distinct()
                        .count())
                .isGreaterThan(6);
        float[] missing = new float[30];
        Arrays.fill(missing, Float.NaN);
        open(Recording.of("dead", new Lead("dead", 128, missing)), tab);
        assertThat(lab.inFront().result()).isPresent();
        interact(() -> lab.exportTo(folder.resolve("dead.pdf")));
        assertThat(folder.resolve("dead.pdf")).isNotEmptyFile();
    }

    @Test
    void theFigureIsWrittenAsPngAndPdf() throws Exception {
        open(CHEST, "SMF");
        interact(
                () -> Stream.of("figure.png", "figure.pdf").map(folder::resolve).forEach(lab::exportTo));
        var image = ImageIO.read(folder.resolve("figure.png").toFile());
        assertThat(orange(image)).as("the orange of the templates' history").isGreaterThan(5000);
        try (var document = Loader.loadPDF(folder.resolve("figure.pdf").toFile())) {
            assertThat(document.getPage(0).getResources().getXObjectNames())
                    .as("no bitmaps")
                    .isEmpty();
            assertThat(new PDFTextStripper().getText(document))
                    .contains("Template 3", "Output of step 3", "limited by");
            assertThat(orange(new PDFRenderer(document)
                            .renderImage(
                                    0,
                                    image.getWidth()
                                            / document.getPage(0).getMediaBox().getWidth())))
                    .as("the same figure")
                    .isCloseTo(orange(image), withinPercentage(20));
        }
    }

    private static long orange(BufferedImage image) {
        return Arrays.stream(image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
                .filter(pixel -> (pixel >> 16 & 255) - (pixel & 255) > 100)
                .count();
    }

    @Test
    void theThresholdMovesTheBeatsAndThePointOnTheCurve() {
        open(EAR, "Deep-MF");
        int beats = shown("deep-mf-output", "beats").length;
        double recall = series("deep-mf-curve", "at the threshold").x().applyAsDouble(0);
        interact(() -> lookup("#deep-mf-threshold").<Slider>query().setValue(0.55));
        assertThat(shown("deep-mf-output", "beats").length).isLessThan(beats);
        assertThat(series("deep-mf-curve", "at the threshold").x().applyAsDouble(0))
                .isLessThan(recall);
    }

    @Test
    void mutingAKernelChangesTheOutputAndASecondModelIsDrawnBeside() throws Exception {
        open(EAR, "Deep-MF");
        assertThat(shown("kernel-17", "initial")).hasSize(201).isNotEqualTo(shown("kernel-17", "trained"));
        double[] whole = shown("deep-mf-output", "Output");
        clickOn("#kernel-3").clickOn("#deep-mf-mute");
        assertThat(shown("deep-mf-output", "with the kernel"))
                .isEqualTo(whole)
                .isNotEqualTo(shown("deep-mf-output", "muted"));
        Weights shipped = Detectors.deepMf().model();
        WeightsFile.write(
                folder.resolve("other.rdm"), Kernel.ofLayer(shipped, 1).get(0).mutedIn(shipped));
        interact(() -> ((DeepMfInspector) lab.inFront()).compareWith(folder.resolve("other.rdm")));
        assertThat(shown("kernel-0", "second model")).containsOnly(0);
    }

    @Test
    void theNetworkTabCountsABeatOfAnotherTypeAndTheKeyGoesThere() {
        Beats truth = CHEST.referenceBeats();
        int changed = truth.indexFrom(20);
        open(
                CHEST.withReferenceBeats(truth.withTypes(i -> i == changed ? BeatType.PACED : BeatType.UNKNOWN)),
                "Network");
        assertThat(lookup("#network-summary").<Label>query().getText()).contains("1 of another type");
        assertThat(shown("network-types", "network V")).isNotEmpty();
        assertThat(lab.inFront().errors().next(12, true).orElseThrow())
                .isCloseTo(truth.seconds()[changed], within(0.1));
    }

    @Test
    void aClickOnALongRecordingOpensThatStretch() {
        float[] ramp = new float[128 * 20_000];
        IntStream.range(0, ramp.length).forEach(i -> ramp[i] = i / 128f);
        open(Recording.of("long", new Lead("ramp", 128, ramp)), "Noise");
        clickOn(lookup("#whole-recording").<Panel>query().getCanvas());
        assertThat(series("lab-trace", "").value().applyAsDouble(0)).isCloseTo(10_000 - 950, within(50.0));
    }

    @Test
    void addedNoiseShowsTheGain() {
        open(CHEST, "HKF");
        interact(() -> lookup("#hkf-noise").<ComboBox<Double>>query().setValue(3.0));
        assertThat(Double.parseDouble(
                        lookup("#hkf-summary").<Label>query().getText().split(" ")[1]))
                .isGreaterThan(5);
    }

    @Test
    void aLeadWithoutAHeartbeatGetsNoRate() {
        open(SimulatedEar.recording("noise", 3, 60, 0), "HRV");
        assertThat(lookup("#hrv-summary").<Label>query().getText())
                .contains("No usable heartbeat")
                .doesNotContain("bpm");
    }

    @Test
    void aTrainingDrawsItsCurveCanBeCancelledAndGoesOn() throws Exception {
        Path table = WindowTables.write(folder);
        List<Path> trained = new ArrayList<>();
        var threaded = new Shell(
                new Tasks(Runnable::run, work -> new Thread(work).start(), this::onScreen, notices),
                notices,
                shell.dialogs());
        interact(() -> {
            ((StackPane) lab.node().getParent()).getChildren().setAll(new TrainingPane(threaded, trained::add).node());
            Map.of("data", table, "out", folder.resolve("model.rdm"), "steps", 8000)
                    .forEach((id, value) ->
                            lookup("#training-" + id).<TextField>query().setText(value.toString()));
        });
        Button start = lookup("#training-start").query();
        Label status = lookup("#training-status").query();
        interact(() -> {
            status.textProperty().subscribe(text -> {
                if (text.startsWith("Step 504 ")) {
                    lookup("#training-cancel").<Button>query().fire();
                }
            });
            start.fire();
        });
        WaitForAsyncUtils.waitFor(10, TimeUnit.MINUTES, () -> !start.isDisabled());
        assertThat(status.getText()).startsWith("Cancelled");
        assertThat(folder.resolve("model.checkpoint")).exists();
        interact(start::fire);
        WaitForAsyncUtils.waitFor(10, TimeUnit.MINUTES, () -> !start.isDisabled());
        assertThat(trained).containsExactly(folder.resolve("model.rdm"));
        assertThat(shown("training-curve", "")).hasSize(16);
    }
}
