package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.task.UserException;

class PatientPlansTest {
    private static final LocalDateTime NIGHT = LocalDateTime.of(2026, 3, 1, 2, 0);

    @TempDir
    Path folder;

    private Workspace workspace;

    @BeforeEach
    void open() throws Exception {
        workspace = Workspace.open(folder, "anna");
        Made.addAlert(workspace, "pause", "plain", Trigger.PAUSE, NIGHT);
        Made.addAlert(workspace, "treated", "known", Trigger.AF, NIGHT.plusHours(3));
        Made.addAlert(workspace, "af", "plain", Trigger.AF, NIGHT.plusHours(2));
        Made.addAlert(workspace, "first", "stroke", Trigger.AF, NIGHT.plusHours(1));
        Made.addAlert(workspace, "second", "stroke", Trigger.AF, NIGHT);
        Made.addAlert(workspace, "unsure", "plain", Trigger.BRADYCARDIA, NIGHT);
    }

    @AfterEach
    void close() {
        workspace.close();
    }

    private List<String> order() throws UserException {
        return workspace.worklist().query(WorklistFilter.TO_REVIEW).episodes().stream()
                .map(EpisodeSummary::name)
                .toList();
    }

    private Run run(Object... arguments) {
        return Run.of(Stream.concat(Stream.of(arguments), Stream.of("--workspace", folder))
                .toArray());
    }

    @Test
    void aFirstAfAfterAStrokeIsUrgentAndKnownTreatedAfIsNot() throws Exception {
        Made.signOff(workspace, Made.addAlert(workspace, "old", "known", Trigger.AF, NIGHT.minusDays(9)), Verdict.TRUE);
        assertThat(order()).containsExactly("pause", "treated", "af", "first", "second", "unsure");
        Episode before = workspace.episodes().load("treated");
        assertThat(run("indication", "--patient", "stroke", "cryptogenic-stroke")
                        .status())
                .isZero();
        assertThat(run("indication", "--patient", "known", "af-management").out())
                .contains("known: AF management");
        assertThat(order()).containsExactly("first", "second", "pause", "af", "unsure", "treated");
        assertThat(workspace.episodes().load("treated"))
                .extracting(
                        Episode::analysisRevision,
                        episode -> episode.summary().headline(),
                        episode -> episode.summary().heading())
                .containsExactly(before.analysisRevision(), before.summary().headline(), "Routine for the patient");

        EpisodeSummary second = workspace.episodes().load("second").summary();
        Action signed =
                Made.signOff(workspace, workspace.episodes().load("first").id(), Verdict.TRUE);
        assertThat(order()).containsExactly("pause", "af", "second", "unsure", "treated");
        assertThat(workspace.episodes().load("second").summary().revision()).isEqualTo(second.revision());
        workspace.decisions().undo(signed);
        assertThat(order()).startsWith("first", "second");
        Made.signOff(workspace, workspace.episodes().load("first").id(), Verdict.FALSE);
        assertThat(order()).startsWith("second");
    }

    @Test
    void aPatientsOwnPlanStandsOverTheClinicsAndFollowsAMerge() throws Exception {
        run("indication", "--patient", "stroke", "other");
        assertThat(run("indication", "other", "--priority", "first-af=routine").out())
                .contains("First AF: routine");
        assertThat(order()).endsWith("unsure", "first", "second");
        run("indication", "--patient", "stroke", "--priority", "first-af=urgent", "--limit", "pause=4,5");
        assertThat(order()).startsWith("first", "second", "pause");

        workspace.patients().merge("stroke", "plain", "one person");
        assertThat(workspace.plans().of("plain").describe()).isEqualTo("Other. Pause: from 4.5 s; First AF: urgent");
        assertThat(order()).containsExactly("af", "first", "second", "treated", "unsure", "pause");
        workspace.patients().moveEpisode(workspace.episodes().load("pause").id(), "new", "misfiled");
        assertThat(order()).containsExactly("af", "first", "second", "pause", "treated", "unsure");

        workspace.erasing().deletePatient("plain", "asked for");
        assertThat(workspace.audit().latest(100))
                .noneMatch(entry ->
                        entry.subject().equals("indication") && !entry.episode().equals("pause"));
    }

    @Test
    void wrongValuesAreRefusedByName() {
        assertThat(run("indication", "syncope", "--limit", "pause=0"))
                .satisfies(run -> assertThat(run.err()).contains("from 1 to 30 s"))
                .extracting(Run::status)
                .isEqualTo(2);
        assertThat(run("indication", "fainting").err()).contains("none of syncope");
        assertThat(run("indication", "--patient", "nobody", "syncope"))
                .satisfies(run -> assertThat(run.err()).contains("no patient nobody"))
                .extracting(Run::status)
                .isEqualTo(1);
    }
}
