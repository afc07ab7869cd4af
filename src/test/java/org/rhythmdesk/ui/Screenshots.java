package org.rhythmdesk.ui;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import javafx.scene.image.WritableImage;
import javafx.scene.input.KeyCode;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.app.SampleFolder;
import org.rhythmdesk.io.wfdb.WfdbWriter;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.report.EpisodeReport;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.simulation.RandomEpisodes;
import org.rhythmdesk.simulation.SimulatedEar;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.simulation.SimulatedTransmission;
import org.rhythmdesk.ui.lab.LabView;

/** Remakes the pictures in docs/images from simulated episodes: {@code mvn test -Dquick -Dtest=Screenshots}. No build runs it unasked. */
class Screenshots {
    private static final Path IMAGES = Path.of("docs", "images");
    private static final int ATLAS_MINUTES = 220;
    private static final String PAUSE_AFTER_AF = "simulated-16";

    @TempDir
    Path home;

    @BeforeEach
    void size() throws IOException {
        Files.createDirectories(IMAGES);
        Files.writeString(
                home.resolve("settings.properties"), "window.x=0\nwindow.y=0\nwindow.width=1600\nwindow.height=940\n");
    }

    @Test
    void review() throws Exception {
        try (SampleFolder samples = SampleFolder.create();
                Driver user = new Driver(home, samples.path())) {
            List<EpisodeSummary> night =
                    user.workspace().worklist().query(WorklistFilter.TO_REVIEW).episodes();
            Set<String> reviewed = Set.of(
                    "simulated-26", "simulated-12", "simulated-02", "simulated-15", "simulated-22", "simulated-11");
            for (EpisodeSummary summary :
                    night.stream().filter(one -> reviewed.contains(one.name())).toList()) {
                Episode episode = user.workspace().episodes().load(summary.id());
                user.workspace()
                        .decisions()
                        .signOff(List.of(new Decisions.Closing(
                                summary, episode.unconfirmed(0, summary.subEpisodes()), episode.proposedVerdict())));
            }
            user.open(PAUSE_AFTER_AF);
            user.interact(() -> user.workbench().review().model().select(0));
            user.type(KeyCode.ENTER, KeyCode.ENTER);
            user.ready();
            user.interact(() ->
                    user.workbench().review().model().select(user.episode().tellingOrdinal()));
            save(user, "review");

            user.open("simulated-19");
            user.interact(() ->
                    user.workbench().review().model().select(user.episode().tellingOrdinal()));
            user.push(KeyCode.CONTROL, KeyCode.D)
                    .type(KeyCode.Z, KeyCode.RIGHT, KeyCode.C, KeyCode.RIGHT, KeyCode.C, KeyCode.M);
            save(user, "calipers");
            user.push(KeyCode.CONTROL, KeyCode.D).type(KeyCode.G);
            save(user, "false-alerts");
            user.type(KeyCode.ESCAPE);
            user.open(PAUSE_AFTER_AF);
            user.interact(() ->
                    user.workbench().review().model().select(user.episode().tellingOrdinal()));
            user.type(KeyCode.H);
            save(user, "patient");
            user.type(KeyCode.ESCAPE);
            user.open("simulated-20");
            user.type(KeyCode.O);
            user.ready();
            user.type(KeyCode.RIGHT);
            save(user, "beats");

            Path report = home.resolve("report.pdf");
            EpisodeReport.write(
                    user.workspace().episodes().load("simulated-02"), PaperSize.A4, report, System.err::println);
            try (PDDocument document = Loader.loadPDF(report.toFile())) {
                assertThat(ImageIO.write(
                                new PDFRenderer(document).renderImageWithDPI(0, 120),
                                "png",
                                IMAGES.resolve("report.png").toFile()))
                        .isTrue();
            }
        }
    }

    @Test
    void source() throws Exception {
        Path night = Files.createDirectory(home.resolve("in"));
        SimulatedTransmission.write(night);
        try (Driver user = new Driver(home, night)) {
            user.open("simulated-transmission-1");
            user.type(KeyCode.V);
            save(user, "source");
        }
    }

    @Test
    void patientsDay() throws Exception {
        for (int i = 0; i < 7; i++) {
            SimulatedEcg ecg = new SimulatedEcg(40 + i, 4);
            WfdbWriter.write(
                    home.resolve("in").resolve("simulated-" + (40 + i) + ".hea"),
                    List.of(ecg.sinus(12 + 5 * i, 64)
                            .pause(3.4 + 0.3 * i, false)
                            .sinus(60, 64)
                            .recording("", 128, 60)
                            .lead()),
                    new EpisodeFacts(
                            "sim-p40",
                            null,
                            null,
                            LocalDateTime.of(2026, 12, 21, 0, 12).plusMinutes(47L * i),
                            Trigger.PAUSE,
                            null,
                            null),
                    List.of());
        }
        try (Driver user = new Driver(home, home.resolve("in"))) {
            user.open("simulated-46");
            user.push(KeyCode.SHIFT, KeyCode.G);
            save(user, "patient-day");
        }
    }

    @Test
    void atlas() throws Exception {
        for (int minute = 0; minute < ATLAS_MINUTES; minute++) {
            Lead lead = RandomEpisodes.minute(new Random(new SplittableRandom(minute + 5000L).nextLong()))
                    .recording("", 128, 60)
                    .lead();
            WfdbWriter.write(
                    home.resolve("in").resolve("simulated-" + (100 + minute) + ".hea"),
                    List.of(lead),
                    EpisodeFacts.NONE,
                    List.of());
        }
        try (Driver user = new Driver(home, home.resolve("in"))) {
            user.workspace()
                    .decisions()
                    .labelMany(
                            user.workspace().subEpisodes().all().stream()
                                    .filter(row -> row.key().ordinal() % 2 == 0)
                                    .collect(Collectors.toMap(SubEpisodeRow::key, SubEpisodeRow::suggestion)),
                            Origin.BULK,
                            false);
            user.click("#place-atlas");
            user.click("#build");
            user.await("the map", () -> user.lookup("#map").tryQuery().isPresent());
            user.type(KeyCode.J);
            user.ready();
            user.type(KeyCode.J);
            save(user, "atlas");
        }
    }

    @Test
    void lab() throws Exception {
        try (Driver user = new Driver(home)) {
            LabView lab = (LabView) user.onScreen(() -> user.workbench().go(Workbench.Place.LAB));
            SimulatedEcg ecg = new SimulatedEcg(3, 3).ectopy(62, 72, 0.12, true).noise(new Span(0, 60), 0.05);
            Recording monitor = ecg.recording("simulated", 200, 60).withReferenceBeats(ecg.typedBeats(60));
            Recording ear = SimulatedEar.recording("simulated-ear", 1, 120, 2.5).withKind(Kind.EAR);
            for (String tab : List.of("Network", "SMF", "HKF", "Deep-MF", "HRV")) {
                user.interact(() -> {
                    lab.open(
                            tab.equals("Deep-MF") || tab.equals("HRV") ? ear : monitor,
                            tab.equals("Network") ? 36 : 10);
                    lab.select(tab);
                });
                save(user, "lab-" + tab.toLowerCase(Locale.ROOT));
            }
        }
    }

    private static void save(Driver user, String name) throws IOException {
        // Side panels load by themselves, with no job to wait for. A picture is looked at, so a pause will do.
        user.sleep(3000);
        user.idle();
        user.ready();
        user.sleep(1500);
        assertThat(user.texts("#problem")).isEmpty();
        WritableImage shot = user.onScreen(() ->
                user.workbench().session().shell().dialogs().owner().getScene().snapshot(null));
        BufferedImage image =
                new BufferedImage((int) shot.getWidth(), (int) shot.getHeight(), BufferedImage.TYPE_INT_RGB);
        for (int y = 0; y < image.getHeight(); y++) {
            for (int x = 0; x < image.getWidth(); x++) {
                image.setRGB(x, y, shot.getPixelReader().getArgb(x, y));
            }
        }
        assertThat(ImageIO.write(image, "png", IMAGES.resolve(name + ".png").toFile()))
                .isTrue();
    }
}
