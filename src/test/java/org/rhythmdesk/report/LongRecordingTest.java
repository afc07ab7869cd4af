package org.rhythmdesk.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotation;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationLink;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.destination.PDPageDestination;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.LostSignal;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.RecordingSummary;
import org.rhythmdesk.review.ReviewedFinding;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.timeline.TimelineDraft;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.UserException;

/** A simulated recording with more pauses than a report has strips, the longest of them late, and a stretch of AF. */
class LongRecordingTest {
    private static final double SECONDS = 3900;

    private static Recording recording;
    private static Analysis analysis;

    @TempDir
    Path folder;

    @BeforeAll
    static void analyse() throws UserException {
        SimulatedEcg ecg = new SimulatedEcg(1, 1);
        for (int pause = 0; pause < 70; pause++) {
            ecg.sinus(30, 60).pause(pause == 65 ? 5.9 : 3.7, false);
        }
        recording = ecg.sinus(100, 60)
                .af(390, 110)
                .sinus(1200, 80)
                .noise(new Span(3000, 3300), 2)
                .recording("long", 128, SECONDS);
        analysis = Analyzer.standard().analyze(recording);
    }

    @Test
    void theSummaryHasTheBurdenTheHoursAndTheWorstOfEachFinding() {
        RecordingSummary summary = RecordingSummary.of(analysis).orElseThrow();
        assertThat(summary.whole().analysableSeconds()).isCloseTo(SECONDS - 300, within(30.0));
        assertThat(summary.whole().afSeconds()).isCloseTo(390, within(30.0));
        assertThat(summary.hours())
                .extracting(hour -> hour.span().durationSeconds())
                .containsExactly(3600.0, 300.0);
        assertThat(summary.hours().get(1).meanBpm()).isCloseTo(80, within(3.0));
        ReviewedFinding pauses = summary.findings().get(0);
        assertThat(pauses.worst().headline()).isEqualTo("Sinus arrest 5.9 s");
        assertThat(pauses.count()).isEqualTo(70);
        assertThat(analysis.subEpisodes()
                        .get(summary.ordinalOf(pauses))
                        .suggestion()
                        .label())
                .isEqualTo(Label.PAUSE);
        assertThat(summary.lines().get("Analysable")).contains("of 65 min");
    }

    @Test
    void aMinuteHasNoSummary() throws UserException {
        assertThat(RecordingSummary.of(Analyzer.standard().analyze(Made.recording("short"))))
                .isEmpty();
    }

    @Test
    void theReportShowsTheAfAmongThePausesAndLinksEachFindingToItsStrip() throws Exception {
        Path file = folder.resolve("report.pdf");
        RecordingSummary summary;
        try (Workspace workspace = Workspace.open(folder.resolve("workspace"), "anna")) {
            workspace.episodes().add(recording, analysis);
            Episode episode = workspace.episodes().load("long");
            summary = RecordingSummary.of(episode).orElseThrow();
            EpisodeReport.write(episode, PaperSize.A4, file, System.err::println);
        }
        try (PDDocument document = Loader.loadPDF(file.toFile())) {
            PDFTextStripper text = new PDFTextStripper();
            assertThat(text.getText(document))
                    .contains("65 min of lead", "AF burden", "AF? suggested")
                    .doesNotContain("3900 s");
            List<PDAnnotation> links = document.getPage(0).getAnnotations();
            assertThat(links).hasSameSizeAs(summary.findings());
            PDAnnotationLink highest = (PDAnnotationLink) Collections.max(
                    links,
                    Comparator.comparingDouble(link -> link.getRectangle().getLowerLeftY()));
            int page = ((PDPageDestination) highest.getDestination()).retrievePageNumber() + 1;
            text.setStartPage(page);
            text.setEndPage(page);
            assertThat(text.getText(document)).contains("Sinus arrest 5.9 s");
        }
    }

    @Test
    void aQuietRecordingIsNotPaddedWithItsFirstStripsAndEveryPageNamesThePatient() throws Exception {
        Recording quiet = new SimulatedEcg(1, 2)
                .sinus(655, 60)
                .pause(4, false)
                .sinus(60, 60)
                .recording("quiet", 128, 700)
                .withFacts(new EpisodeFacts("p7", null, null, null, null, null, null));
        try (Workspace workspace = Workspace.open(folder.resolve("workspace"), "anna")) {
            workspace.episodes().add(quiet, Analyzer.standard().analyze(quiet));
            byte[] report = EpisodeReport.bytes(workspace.episodes().load("quiet"), PaperSize.A4, System.err::println);
            try (PDDocument document = Loader.loadPDF(report)) {
                assertThat(new PDFTextStripper().getText(document))
                        .containsPattern("\\b[2-4] of 70 are shown")
                        .contains("Pause? suggested", "Normal? suggested", "Patient p7, episode quiet · page 1");
            }
        }
    }

    @Test
    void theTimeAcrossFibrillationIsNoInterval() throws UserException {
        Analysis found = Analyzer.standard()
                .analyze(new SimulatedEcg(1, 3)
                        .sinus(20, 70)
                        .fibrillation(15, false)
                        .sinus(30, 70)
                        .recording("vf", 128, 60));
        assertThat(LostSignal.isFibrillation(new Span(20, 36), new TimelineDraft(found).timeline()))
                .isTrue();
        assertThat(LostSignal.isFibrillation(new Span(10, 11), new TimelineDraft(found).timeline()))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "45,45 s",
        "119.4,119 s",
        "600,10 min",
        "7200,2 h",
        "12000,3 h 20 min",
        "86400,24 h",
        "604800,7 d",
        "183600,2 d 3 h"
    })
    void lengthsComeInUnitsThatSuitThem(double seconds, String words) {
        assertThat(Durations.words(seconds)).isEqualTo(words);
    }
}
