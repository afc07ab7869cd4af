package org.rhythmdesk.ui;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import javafx.scene.Node;
import javafx.scene.control.TableView;
import javafx.scene.image.Image;
import javafx.scene.input.KeyCode;
import javafx.stage.Window;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.report.EpisodeReport;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.patients.Roster;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.simulation.SimulatedReport;
import org.rhythmdesk.simulation.SimulatedTransmission;

/** A transmission in the window. With {@code -Dscreens=FOLDER} it saves what it sees. */
class SourceWindowTest {
    @TempDir
    Path home;

    private static void capture(String name) throws IOException {
        String folder = System.getProperty("screens");
        if (folder != null) {
            List<Window> windows = List.copyOf(Window.getWindows());
            Image shot = new org.testfx.api.FxRobot()
                    .capture(windows.get(windows.size() - 1).getScene().getRoot())
                    .getImage();
            BufferedImage copy =
                    new BufferedImage((int) shot.getWidth(), (int) shot.getHeight(), BufferedImage.TYPE_INT_RGB);
            IntStream.range(0, copy.getWidth() * copy.getHeight())
                    .forEach(i -> copy.setRGB(
                            i % copy.getWidth(),
                            i / copy.getWidth(),
                            shot.getPixelReader().getArgb(i % copy.getWidth(), i / copy.getWidth())));
            ImageIO.write(copy, "png", Path.of(folder, name + ".png").toFile());
        }
    }

    @Test
    void theSampleNightShowsALowBatteryToSignAndASilentMonitor() throws Exception {
        Path night = Files.createDirectory(home.resolve("night"));
        SimulatedTransmission.write(night);
        try (Driver user = new Driver(home, night)) {
            user.await(
                    "the transmission",
                    () -> user.texts("#transmissions-to-sign .label").contains("Battery: replacement time"));
            user.workspace().serviceRuns().record(false, false);
            user.await("the warning", () -> user.texts("#service").toString().contains("Service stopped"));
            capture("to-sign");
            user.click(".transmission");
            user.await("its dialog", () -> user.texts(".label").contains("Replacement time (RRT)"));
            capture("transmission");
            user.clickOn("Sign");
            user.await(
                    "the signature",
                    () -> user.workspace().transmissions().toSign().isEmpty());

            user.click("#place-patients");
            TableView<Roster.Entry> roster = user.lookup("#roster").queryTableView();
            user.await("the roster", () -> roster.getItems().size() == 3);
            assertThat(roster.getItems().get(0))
                    .extracting("id", "state")
                    .containsExactly("sim-33", Roster.State.SILENT);
            user.interact(() -> roster.getSelectionModel()
                    .select(roster.getItems().stream()
                            .filter(entry -> entry.id().equals("sim-32"))
                            .findFirst()
                            .orElseThrow()));
            user.await(
                    "the history",
                    () -> user.lookup("#transmissions")
                                    .queryTableView()
                                    .getItems()
                                    .size()
                            == 4);
            user.idle();
            capture("roster");
            user.clickOn("Enrol a patient…");
            user.await("the form", () -> user.lookup("#enrol-id").tryQuery().isPresent());
            user.interact(() -> user.lookup("#enrol-id").queryTextInputControl().setText("T-7"));
            capture("enrol");
            user.accept();
            user.await("the new patient", () -> roster.getItems().size() == 4);
            assertThat(user.texts("#problem")).singleElement().asString().startsWith("The service has stopped");
        }
    }

    @Test
    void aReviewerAttachesAStripAndChoosesAmongRows() throws Exception {
        Path night = Files.createDirectory(home.resolve("night"));
        Lead lead = new SimulatedEcg(3, 3).af(30, 80).recording("x", 250, 7).lead();
        float[] thrice = new float[3 * lead.length()];
        IntStream.range(0, thrice.length).forEach(i -> thrice[i] = lead.millivolts()[i % lead.length()]);
        Files.write(night.resolve("leads.pdf"), printed(lead.withMillivolts(thrice)));
        Files.writeString(
                night.resolve("unlinked.hl7"),
                "MSH|^~\\&|P|S|||||ORU^R01|1|P|2.6\rPID|||p7\rOBX|1|ST|739536|1|41\rOBX|2|CWE|739600|1|^Pause\rOBX|3|ED|18750-0||^^^Base64^"
                        + Base64.getEncoder().encodeToString(printed(lead)));
        try (Driver user = new Driver(home, night)) {
            user.open("leads");
            user.await("the rows", () -> user.texts(".row-number").size() == 3);
            capture("rows");
            user.clickOn(user.lookup("#row-question .button").nth(1).<Node>query());
            user.await(
                    "the reading", () -> user.texts("#paper-result").toString().contains("channel 2 of 3"));
            user.accept();
            user.await(
                    "the new episode",
                    () -> user.episode() != null && user.episode().recording().hasTrace());

            user.open("unlinked-1");
            user.await("the page", () -> user.texts(".button").contains("Attach a strip…"));
            capture("unlinked");
            user.clickOn("Attach a strip…");
            user.await(
                    "the reading", () -> user.texts("#paper-result").toString().contains("7.0 s"));
            user.accept();
            user.await("the trace", () -> user.episode().recording().hasTrace());
            assertThat(user.episode().summary().name()).isEqualTo("unlinked-1");
            user.idle();
            capture("attached");
        }
    }

    private static byte[] printed(Lead lead) {
        return SimulatedReport.pdf(
                SimulatedReport.Layout.PLAIN, List.of(new SimulatedReport.Printed("ECG", List.of(), lead, Beats.NONE)));
    }

    @Test
    void thePageShowsUnderTheTraceAndAnEpisodeWithoutOneIsSignedOff() throws Exception {
        Path night = Files.createDirectory(home.resolve("night"));
        SimulatedTransmission.write(night);
        try (Driver user = new Driver(home, night)) {
            user.open("simulated-transmission-1");
            assertThat(user.texts(".badge")).contains("Recovered from a PDF");
            capture("strips");
            user.type(KeyCode.V);
            user.await(
                    "the overlay",
                    () -> user.lookup("#recovered-trace")
                                    .queryAs(javafx.scene.shape.Path.class)
                                    .getElements()
                                    .size()
                            > 4000);
            assertThat(user.texts("#source-page")).containsExactly("Page 1 of 1");
            capture("source");

            user.clickOn("Set scale and rows…");
            user.await(
                    "the reading", () -> user.texts("#paper-result").toString().contains("35.0 s"));
            user.interact(
                    () -> user.lookup("#paper-speed").<Double>queryComboBox().setValue(50.0));
            user.await(
                    "the new reading",
                    () -> user.texts("#paper-result").toString().contains("17.5 s"));
            user.await(
                    "the preview",
                    () -> user.lookup("#recovered-trace").queryAllAs(javafx.scene.shape.Path.class).stream()
                                    .filter(path -> !path.getElements().isEmpty())
                                    .count()
                            == 2);
            capture("dialog");
            user.accept();
            user.await(
                    "the new episode",
                    () -> user.episode() != null && user.episode().summary().durationSeconds() < 18);

            user.open("simulated-transmission-2");
            user.type(KeyCode.N, KeyCode.Z, KeyCode.DIGIT1);
            user.await("the verdict", () -> user.episode().summary().verdict() == Verdict.TRUE);
            assertThat(user.onScreen(() -> user.lookup("#strips").query().isVisible()))
                    .as("the strips of the episode before")
                    .isFalse();
            capture("bare");
            user.push(KeyCode.SHIFT, KeyCode.ENTER);
            user.await(
                    "the next episode",
                    () -> user.episode() != null && user.episode().recording().hasTrace());
            assertThat(user.texts("#problem")).allMatch(String::isEmpty);
        }
        try (Workspace workspace = Workspace.open(home.resolve("workspace"), "ben")) {
            assertThat(workspace
                            .episodes()
                            .load("simulated-transmission-2")
                            .summary()
                            .isSignedOff())
                    .isTrue();
            assertThat(workspace.episodes().paperLayouts().all()).hasSize(1);
            byte[] report = EpisodeReport.bytes(
                    workspace.episodes().load("simulated-transmission-2"), PaperSize.A4, System.err::println);
            try (PDDocument document = Loader.loadPDF(report)) {
                assertThat(new PDFTextStripper().getText(document))
                        .contains("No trace")
                        .doesNotContain("0 beats", " Hz");
            }
        }
    }
}
