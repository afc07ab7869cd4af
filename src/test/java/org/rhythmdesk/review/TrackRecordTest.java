package org.rhythmdesk.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.scoring.Bootstrap;
import org.rhythmdesk.scoring.Share;

class TrackRecordTest {
    @TempDir
    Path folder;

    @Test
    void scriptedReviewersOfKnownAccuracyAreRecoveredWithinTheInterval() {
        int covered = 0;
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            List<TrackRecord.Alert> alerts = new ArrayList<>();
            for (int patient = 0; patient < 80; patient++) {
                // One patient's alerts are alike: the reviewer agrees with 70 % or 100 % of the opinions, and so with
                // 85 % in all.
                double agreeing = random.nextBoolean() ? 0.7 : 1;
                for (int i = 0; i < 8; i++) {
                    alerts.add(new TrackRecord.Alert(
                            0,
                            "",
                            "p" + patient,
                            Trigger.AF,
                            Opinion.LIKELY_FALSE,
                            true,
                            random.nextDouble() < agreeing ? Verdict.FALSE : Verdict.TRUE,
                            null,
                            "",
                            "",
                            YearMonth.of(2026, 3)));
                }
            }
            Bootstrap.Interval interval = new TrackRecord(alerts)
                    .by(TrackRecord.Grouping.TRIGGER)
                    .get(0)
                    .agreement()
                    .interval();
            assertThat(interval.high() - interval.low()).isLessThan(0.12);
            covered += interval.low() <= 0.85 && 0.85 <= interval.high() ? 1 : 0;
        }
        assertThat(covered).isGreaterThanOrEqualTo(35);
    }

    @Test
    void aBlindVerdictIsReportedApartAndAMissWarnsUntilThePhysicianHasSeenIt() throws Exception {
        try (Workspace workspace = Workspace.open(folder, "anna")) {
            Made.signOff(workspace, Made.add(workspace, Made.recording("sighted")), Verdict.FALSE);
            Made.signOff(
                    workspace,
                    Made.add(
                            workspace,
                            Made.recording("sample")
                                    .withFacts(new EpisodeFacts(
                                            "s", null, null, null, Trigger.AF, null, "Simulated monitor"))),
                    Verdict.TRUE);
            assertThat(workspace.evidence().trackRecord().stillNeeded()).isEqualTo(299);
            workspace.evidence().setBlindPercent(100);
            long id = Made.add(workspace, Made.recording("drawn"));
            workspace.decisions().setNote(id, "", "still blind");
            EpisodeSummary masked = workspace.episodes().load(id).summary();
            assertThat(masked)
                    .extracting(EpisodeSummary::isMasked, EpisodeSummary::heading, EpisodeSummary::headline)
                    .containsExactly(true, "Blind check", "Blind check");
            assertThat(workspace
                            .worklist()
                            .query(WorklistFilter.TO_REVIEW.withStatus(WorklistFilter.Status.LIKELY_FALSE))
                            .episodes())
                    .isEmpty();

            Action verdict = workspace.decisions().setVerdict(masked, Verdict.TRUE);
            workspace.decisions().undo(verdict);
            assertThat(workspace.episodes().load(id).summary().isMasked()).isFalse();
            Made.signOff(workspace, id, Verdict.TRUE);
            TrackRecord record = workspace.evidence().trackRecord();
            assertThat(record.misses()).extracting(TrackRecord.Alert::name).containsExactly("drawn");
            assertThat(record.dismissibleButTrue())
                    .extracting(Share::count, Share::among)
                    .containsExactly(1, 1);
            assertThat(record.stillNeeded()).isEqualTo(472);
            assertThat(workspace.evidence().unseenMisses()).containsExactly("drawn");
            workspace.switchReviewer("carla");
            workspace.decisions().countersign(workspace.episodes().load(id).summary());
            assertThat(workspace.evidence().unseenMisses()).isEmpty();
        }
        Path pdf = folder.resolve("record.pdf");
        assertThat(Run.of("evaluate", "workspace", "--json", "--pdf", pdf, "--workspace", folder)
                        .out()
                        .lines())
                .singleElement()
                .asString()
                .contains("\"trigger\":\"af\",\"signed\":2", "\"likelyFalse\":2,\"likelyFalseButTrue\":1");
        assertThat(pdf).isNotEmptyFile();
        assertThat(Run.of("evaluate", "workspace", "--by", "month", "--workspace", folder)
                        .out())
                .contains("dismissible: drawn", "1 of 2, 50.0 %", "472 more");
    }
}
