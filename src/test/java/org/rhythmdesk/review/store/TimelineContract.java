package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.TrackRecord;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.plans.Background;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.review.timeline.SpanDecision;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.task.Progress;

/** The reviewed timeline and the physician's words, on either database. */
abstract class TimelineContract extends SigningContract {
    @Test
    void decisionsOnSpansAreAuditedUndoneSignedAndOutlastAnAnalysis() throws Exception {
        setUpTheClinic(true);
        long eventful = Made.addEventful(anna, "eventful", 60);
        assertThat(summary(eventful).priority()).isEqualTo(Priority.FIBRILLATION);
        try (Workspace dmitri = open("dmitri");
                Workspace carla = open("carla")) {
            Action rejected = dmitri.decisions()
                    .decideSpans(
                            "Reject",
                            summary(eventful),
                            List.of(SpanDecision.of(
                                    SpanDecision.Kind.REJECTED, Rhythm.VENTRICULAR_FIBRILLATION, new Span(12, 17))));
            assertThat(summary(eventful).headline()).isEqualTo("Possible AV block 6.0 s at 60 bpm");
            assertThat(anna.audit().of(eventful).get(0).after())
                    .isEqualTo("rejected ventricular-fibrillation 12.00–17.00 s");
            dmitri.decisions().undo(rejected);
            assertThat(summary(eventful).priority()).isEqualTo(Priority.FIBRILLATION);
            dmitri.decisions().redo(rejected);

            Episode before = dmitri.episodes().load(eventful);
            dmitri.episodes()
                    .replaceAnalysis(
                            before,
                            Made.eventful(
                                    before.recording(),
                                    List.of(new Finding(
                                            Finding.Kind.VENTRICULAR_FIBRILLATION,
                                            new Span(11.5, 17.2),
                                            0,
                                            Double.NaN,
                                            true))));
            dmitri.decisions().setConclusion(eventful, "", "Artefact, then a slow rate.");
            Made.signOff(dmitri, eventful, null);
            assertThat(summary(eventful).headline()).isEqualTo("Slow rate 8 s at 35 bpm");

            carla.decisions()
                    .countersign(
                            summary(eventful),
                            new Decisions.Interpretation("Asleep.", "Halve the beta blocker.", "Tell the patient"));
            Episode signed = anna.results().load(eventful);
            assertThat(signed.conclusion()).isEqualTo("Artefact, then a slow rate.");
            assertThat(signed.statements().plan()).isEqualTo("Halve the beta blocker.");
            assertThat(listed(WorklistFilter.Status.FOLLOW_UP, null, "", WorklistFilter.Order.ARRIVAL))
                    .containsExactly("eventful");
            assertThatThrownBy(() -> dmitri.decisions().closeFollowUp(summary(eventful), " "))
                    .hasMessageContaining("needs a note");
            dmitri.decisions().closeFollowUp(summary(eventful), "Phoned");
            assertThat(listed(WorklistFilter.Status.FOLLOW_UP, null, "", WorklistFilter.Order.ARRIVAL))
                    .isEmpty();
            assertThat(anna.audit().of(eventful).get(0).reason()).isEqualTo("Phoned");
        }
        Path backup = folder.resolve("backup.db");
        anna.backups().backUp(backup, Progress.NONE);
        for (String sql : List.of(
                "UPDATE countersignature SET plan = 'Nothing'",
                "DELETE FROM span_decision",
                "UPDATE episode_detail SET conclusion = 'Normal.'")) {
            tamper(sql);
            assertThatThrownBy(() -> anna.results().load(eventful), sql).hasMessageContaining("result is held");
            anna.backups().restore(backup, Progress.NONE);
            anna.results().load(eventful);
        }
    }

    @Test
    void theBlindCheckKeepsTheFirstVerdict() throws Exception {
        try (Workspace dmitri = open("dmitri")) {
            dmitri.evidence().setBlindPercent(100);
            long drawn = Made.add(dmitri, Made.recording("drawn"));
            dmitri.decisions().setVerdict(summary(drawn), Verdict.TRUE);
            assertThat(dmitri.evidence().unseenMisses()).containsExactly("drawn");
            Made.signOff(dmitri, drawn, Verdict.FALSE);
            assertThat(dmitri.evidence().trackRecord().alerts())
                    .extracting(TrackRecord.Alert::blindVerdict, TrackRecord.Alert::verdict)
                    .containsExactly(tuple(Verdict.TRUE, Verdict.FALSE));
        }
    }

    @Test
    void aPatientsBackgroundOutlastsAMergeAndRepeatedUndersensingShows() throws Exception {
        try (Workspace dmitri = open("dmitri")) {
            Background none = dmitri.plans().background("p1");
            Background known = new Background(LocalDate.of(2024, 3, 1), "Apixaban", "Hard of hearing");
            dmitri.plans().setBackground("p1", none, known);
            assertThatThrownBy(() -> anna.plans().setBackground("p1", none, new Background(null, "None", "")))
                    .hasMessageContaining("not saved over");
            for (int i = 0; i < 2; i++) {
                long alert = Made.add(dmitri, Made.recording("u" + i, "p2", i, 60));
                dmitri.decisions().setCause(summary(alert), Cause.UNDERSENSING);
                Made.signOff(dmitri, alert, Verdict.FALSE);
                assertThat(PatientGlance.of(dmitri, "p2", null).undersensesRepeatedly())
                        .isEqualTo(i == 1);
            }
            dmitri.patients().merge("p1", "p2", "one person");
            PatientGlance glance = PatientGlance.of(dmitri, "p2", null);
            assertThat(glance.background()).isEqualTo(known);
            assertThat(glance.amplitudes())
                    .hasSize(3)
                    .allSatisfy(amplitude -> assertThat(amplitude.millivolts()).isCloseTo(1, within(0.01)));
            assertThat(dmitri.phrases().change(List.of("No change\nin therapy."), List.of()))
                    .containsExactly("No change in therapy.");
        }
    }
}
