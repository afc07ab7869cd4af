package org.rhythmdesk.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;

class PeriodReportTest {
    private static final LocalDateTime MARCH = LocalDateTime.of(2026, 3, 1, 0, 0);

    @TempDir
    Path folder;

    private String report(Object... options) throws IOException {
        Path file = folder.resolve("period.pdf");
        Run run = Run.of(Stream.concat(
                        Stream.of("report", "--patient", "p1", file, "--workspace", folder.resolve("workspace")),
                        Stream.of(options))
                .toArray());
        assertThat(run.status()).as(run.err()).isZero();
        try (PDDocument document = Loader.loadPDF(file.toFile())) {
            return new PDFTextStripper().getText(document).replaceAll("\\s+", " ");
        }
    }

    @Test
    void aMonthSumsUpOnlyThatPatientsEpisodesAsTheyWereDecided() throws Exception {
        try (Workspace workspace = Workspace.open(folder.resolve("workspace"), "anna")) {
            Made.addAlert(workspace, "february", "p1", Trigger.AF, MARCH.minusMinutes(1));
            Made.addAlert(workspace, "stranger", "p2", Trigger.AF, MARCH);
            Made.signOff(workspace, Made.addAlert(workspace, "real", "p1", Trigger.PAUSE, MARCH), Verdict.TRUE);
            for (String name : List.of("small-1", "small-2")) {
                long id = Made.addAlert(workspace, name, "p1", Trigger.PAUSE, MARCH.plusDays(3));
                workspace.decisions().setCause(workspace.episodes().load(id).summary(), Cause.UNDERSENSING);
                Made.signOff(workspace, id, Verdict.FALSE);
            }
            Recording dizzy = Made.recording("dizzy")
                    .withFacts(new EpisodeFacts(
                            "p1", null, null, MARCH.plusMonths(1).minusMinutes(1), Trigger.PATIENT, 50.0, null));
            long id = workspace.episodes().add(dizzy, Made.analysis(dizzy)).id();
            workspace
                    .decisions()
                    .label(Map.of(new SubEpisodeKey(id, 0), Label.NOISE, new SubEpisodeKey(id, 4), Label.AF));
        }
        assertThat(report())
                .contains(
                        "1 Mar 2026 to 31 Mar 2026",
                        "1 of 4 episodes still need a signature",
                        "Pause alert 3 1 2 0 0",
                        "Pause 1 Pause 4.0 s real",
                        "Pause alert 2 Undersensing R-wave sensitivity",
                        "Normal?, AF, mean 60 bpm in the 30 s before the activation",
                        "AF 10 s at 60 bpm",
                        "Key strips",
                        "False alert, cause: undersensing",
                        "25 mm/s")
                .doesNotContain("february", "stranger");
        assertThat(report("--from", "2026-02-28", "--to", "2026-02-28"))
                .contains("february")
                .doesNotContain("dizzy");
        assertThat(report("--month", "2025-01")).contains("no episode of this period");
        assertThat(Run.of("report", "--patient", "p1", "--month", "March", "out.pdf")
                        .status())
                .isEqualTo(2);
    }
}
