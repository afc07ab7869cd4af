package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.rhythmdesk.recording.Label.AF;
import static org.rhythmdesk.recording.Label.NOISE;
import static org.rhythmdesk.recording.Label.NORMAL;
import static org.rhythmdesk.recording.Label.PAUSE;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.review.BeatEdits;
import org.rhythmdesk.review.Decision;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.Standing;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.store.decisions.UndoHistory;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** What a workspace must do on either database. */
abstract class StoreContract {
    @TempDir
    Path folder;

    Workspace anna;
    Workspace ben;
    long id;
    SubEpisodeKey first;

    abstract Location locationFor(String reviewer) throws Exception;

    Workspace open(String reviewer) throws Exception {
        return Workspace.open(locationFor(reviewer), reviewer, folder.resolve("backups"));
    }

    @BeforeEach
    void openTwoReviewers() throws Exception {
        anna = open("anna");
        ben = open("ben");
        id = Made.add(anna, Made.recording("e1"));
        first = new SubEpisodeKey(id, 0);
    }

    @AfterEach
    void close() {
        Stream.of(anna, ben).filter(Objects::nonNull).forEach(Workspace::close);
    }

    Standing standing() throws UserException {
        Standing standing = anna.episodes().load(id).standing(0).orElseThrow();
        SubEpisodeRow row = anna.subEpisodes().all().get(0);
        assertThat(row.label()).isEqualTo(standing.label());
        assertThat(row.origin()).isEqualTo(standing.origin());
        return standing;
    }

    EpisodeSummary summary() throws UserException {
        return anna.episodes().load(id).summary();
    }

    List<String> listed(WorklistFilter.Status status, Trigger trigger, String search, WorklistFilter.Order order)
            throws UserException {
        return anna.worklist().query(new WorklistFilter(status, trigger, search, order, 100)).episodes().stream()
                .map(EpisodeSummary::name)
                .toList();
    }

    @Test
    void aRecordingComesBackExactlyAcrossBlocks() throws Exception {
        Recording plain = Made.recording("long", null, 5, 2100);
        plain.lead().millivolts()[7] = Float.NaN;
        EpisodeFacts facts = new EpisodeFacts(
                "p9",
                "Zoë Ñ",
                LocalDate.of(1950, 2, 3),
                LocalDateTime.of(2026, 3, 4, 5, 6),
                Trigger.PATIENT,
                30.5,
                "Monitor");
        Recording given = new Recording(
                "long",
                plain.lead(),
                Kind.EAR,
                facts,
                new Lead("chest", 250, new float[] {1, 2}, false),
                Beats.of(1, 2),
                null,
                List.of(Warning.Kind.CUT_SHORT.because("a warning")));
        long added = Made.add(anna, given);

        Episode loaded = ben.episodes().load("long");
        assertThat(Arrays.equals(
                        loaded.recording().lead().millivolts(), given.lead().millivolts()))
                .isTrue();
        assertThat(loaded.recording())
                .usingRecursiveComparison()
                .ignoringFields("lead.millivolts")
                .isEqualTo(given);
        assertThat(loaded.analysis().beats().seconds())
                .isEqualTo(Made.analysis(given).beats().seconds());
        assertThat(loaded.analysis().subEpisodes().get(209))
                .usingRecursiveComparison()
                .isEqualTo(Made.analysis(given).subEpisodes().get(209));
        assertThat(ben.subEpisodes()
                        .strips(List.of(new SubEpisodeKey(added, 204)))
                        .get(0)
                        .lead()
                        .millivolts())
                .isEqualTo(given.lead().slice(new Span(2040, 2050)).millivolts());
    }

    @Test
    void theSameSamplesOfTheSamePatientAreOneEpisode() throws Exception {
        assertThat(Made.add(ben, Made.recording("renamed", "p1", "e1".hashCode(), 60)))
                .isEqualTo(id);
        Made.add(ben, Made.recording("e1", "p2", "e1".hashCode(), 60));
        assertThat(listed(WorklistFilter.Status.ALL, null, "", WorklistFilter.Order.ARRIVAL))
                .hasSize(2)
                .startsWith("e1")
                .last()
                .asString()
                .matches("e1-\\p{XDigit}{4}");
    }

    @Test
    void aPatientWithOnlyANameGetsOneMadeUpId() throws Exception {
        EpisodeFacts named = new EpisodeFacts(null, "Åsa Öberg", null, null, null, null, null);
        long one = Made.add(anna, Made.recording("a").withFacts(named));
        long other = Made.add(anna, Made.recording("b").withFacts(named));
        assertThat(anna.episodes().load(one).summary().patientId())
                .startsWith("anon-")
                .isEqualTo(anna.episodes().load(other).summary().patientId());
        assertThat(listed(WorklistFilter.Status.ALL, null, "OBERG åsa", WorklistFilter.Order.ARRIVAL))
                .containsExactly("a", "b");
        assertThat(listed(WorklistFilter.Status.ALL, null, "%", WorklistFilter.Order.ARRIVAL))
                .isEmpty();
    }

    @Test
    void anIndividualDecisionOutranksBulkWhichOutranksImported() throws Exception {
        anna.decisions().labelMany(Map.of(first, PAUSE), Origin.MODEL_LABELLED, false);
        anna.decisions().labelMany(Map.of(first, NOISE), Origin.IMPORTED, false);
        assertThat(standing().label()).isEqualTo(NOISE);
        Action individual = anna.decisions().label(Map.of(first, AF));
        ben.decisions().labelMany(Map.of(first, NORMAL), Origin.BULK, true);
        assertThat(standing())
                .extracting(Standing::label, Standing::origin, Standing::reviewer)
                .containsExactly(AF, Origin.INDIVIDUAL, "anna");
        anna.decisions().undo(individual);
        assertThat(standing())
                .extracting(Standing::label, Standing::origin, Standing::reviewer)
                .containsExactly(NORMAL, Origin.BULK, "ben");
    }

    @Test
    void bulkReplacesOnesOwnDecisionOnlyWhenAsked() throws Exception {
        anna.decisions().label(Map.of(first, AF));
        anna.decisions().labelMany(Map.of(first, NORMAL), Origin.BULK, false);
        assertThat(standing().label()).isEqualTo(AF);
        Action asked = anna.decisions().labelMany(Map.of(first, NORMAL), Origin.BULK, true);
        assertThat(standing().label()).isEqualTo(NORMAL);
        anna.decisions().undo(asked);
        assertThat(standing().label()).isEqualTo(AF);
    }

    @Test
    void differingDecisionsConflictUntilSettledAndBothAreKept() throws Exception {
        anna.decisions().label(Map.of(first, AF));
        ben.decisions().label(Map.of(first, NORMAL));
        assertThat(standing()).extracting(Standing::label, Standing::origin).containsExactly(null, Origin.CONFLICT);
        assertThat(listed(WorklistFilter.Status.CONFLICTS, null, "", WorklistFilter.Order.URGENCY))
                .containsExactly("e1");
        assertThatThrownBy(() -> anna.decisions()
                        .signOff(List.of(new Decisions.Closing(summary(), Map.of(1, NORMAL), Verdict.TRUE))))
                .hasMessageContaining("disagree");
        assertThat(summary())
                .extracting(EpisodeSummary::labelled, EpisodeSummary::verdict)
                .containsExactly(0, null);

        anna.decisions().settle(first, AF);
        assertThat(standing().label()).isEqualTo(AF);
        assertThat(anna.episodes().load(id).decisionsOn(0))
                .extracting(Decision::reviewer, Decision::label)
                .containsExactlyInAnyOrder(tuple("anna", AF), tuple("ben", NORMAL));
        ben.decisions().label(Map.of(first, NORMAL));
        assertThat(standing().origin()).isEqualTo(Origin.CONFLICT);
    }

    @Test
    void aVerdictOrNoteChangedMeanwhileIsNotOverwritten() throws Exception {
        EpisodeSummary seen = summary();
        anna.decisions().setVerdict(seen, Verdict.TRUE);
        anna.decisions().setNote(id, "", "'); DROP TABLE episode; --");
        assertThatThrownBy(() -> ben.decisions().setVerdict(seen, Verdict.FALSE))
                .hasMessageContainingAll("anna", "true", "not saved");
        assertThatThrownBy(() -> ben.decisions().signOff(List.of(new Decisions.Closing(seen, Map.of(), Verdict.FALSE))))
                .hasMessageContaining("anna");
        assertThatThrownBy(() -> ben.decisions().setNote(id, "", "mine")).hasMessageContaining("mine");
        assertThat(summary().verdict()).isEqualTo(Verdict.TRUE);
        assertThat(ben.episodes().load(id).note()).isEqualTo("'); DROP TABLE episode; --");
    }

    @Test
    void aFalseVerdictTakesTheSuggestedCauseWhichCanBeChangedAndUndone() throws Exception {
        anna.decisions().setVerdict(summary(), Verdict.FALSE);
        assertThat(summary().cause()).isEqualTo(Cause.ATRIAL_ECTOPY);
        anna.decisions().setCause(summary(), Cause.NOISE);
        Action overturned = anna.decisions().setVerdict(summary(), Verdict.TRUE);
        assertThat(summary().cause()).isNull();
        anna.decisions().undo(overturned);
        assertThat(summary())
                .extracting(EpisodeSummary::verdict, EpisodeSummary::cause)
                .containsExactly(Verdict.FALSE, Cause.NOISE);
    }

    @Test
    void signingOffLocksUntilReopenedWithAReason() throws Exception {
        anna.decisions().setFlag(summary(), true);
        anna.decisions()
                .signOff(List.of(new Decisions.Closing(
                        summary(), anna.episodes().load(id).unconfirmed(0, 6), Verdict.FALSE)));
        assertThat(anna.worklist().query(WorklistFilter.TO_REVIEW))
                .extracting(Worklist.Page::open, Worklist.Page::signedOffToday)
                .containsExactly(0, 1);
        assertThatThrownBy(() -> ben.decisions().label(Map.of(first, AF))).hasMessageContaining("signed off by anna");
        assertThat(ben.decisions()
                        .labelMany(Map.of(first, AF), Origin.BULK, false)
                        .isEmpty())
                .isTrue();
        assertThatThrownBy(() -> ben.decisions().reopen(summary(), " ")).hasMessageContaining("reason");
        ben.decisions().setFlag(summary(), false);
        ben.decisions().reopen(summary(), "second look");
        assertThat(summary())
                .extracting(EpisodeSummary::isSignedOff, EpisodeSummary::flagged, EpisodeSummary::labelled)
                .containsExactly(false, false, 6);
        assertThat(anna.audit().of(id).get(0))
                .extracting(
                        AuditTrail.Entry::reviewer,
                        AuditTrail.Entry::before,
                        AuditTrail.Entry::after,
                        AuditTrail.Entry::reason)
                .containsExactly("ben", "signed off by anna", "open", "second look");
    }

    @Test
    void undoAppendsToTheAuditTrailAndRestoresExactly() throws Exception {
        UndoHistory history = new UndoHistory(anna.decisions());
        history.record(anna.decisions().label(Map.of(first, AF)));
        Standing before = standing();
        history.record(anna.decisions().label(Map.of(first, PAUSE)));
        history.undo();
        assertThat(standing()).isEqualTo(before);
        history.redo();
        assertThat(history.redo()).isEmpty();
        assertThat(anna.audit().latest(4))
                .extracting(AuditTrail.Entry::action, AuditTrail.Entry::before, AuditTrail.Entry::after)
                .containsExactly(
                        tuple("Redo: Label", "af", "pause"),
                        tuple("Undo: Label", "pause", "af"),
                        tuple("Label", "af", "pause"),
                        tuple("Label", "", "af"));
    }

    @Test
    void aNewAnalysisLeavesDecisionsAndCannotUndoACorrection() throws Exception {
        anna.decisions().label(Map.of(first, NOISE));
        Episode seen = anna.episodes().load(id);
        Analysis af = Made.analysis(seen.recording(), Opinion.LIKELY_TRUE, List.of(), AF);
        Action correction = anna.decisions().correct("Delete beat", seen, BeatEdits.delete(seen, 3), Kind.ICM, af);
        assertThat(ben.episodes().replaceAnalysis(seen, seen.analysis())).isFalse();
        assertThatThrownBy(() -> ben.decisions().correct("Add beat", seen, BeatEdits.add(seen, 3), Kind.ICM, af))
                .hasMessageContaining("not saved");
        assertThat(anna.subEpisodes().all().get(0))
                .extracting(SubEpisodeRow::suggestion, SubEpisodeRow::label)
                .containsExactly(AF, NOISE);
        assertThat(anna.episodes().refresh(seen).corrections().beats().count()).isEqualTo(59);
        anna.decisions().undo(correction);
        assertThat(summary().priority()).isEqualTo(Priority.LIKELY_FALSE);
    }

    @Test
    void theDangerousComeFirstAndLikelyFalseLast() throws Exception {
        Map<String, RhythmEvent> events = Map.of(
                "af",
                new RhythmEvent(RhythmEvent.Type.AF, new Span(0, 60), 130),
                "short-pause",
                new RhythmEvent(RhythmEvent.Type.PAUSE, new Span(1, 4.2), 0),
                "fibrillation",
                new RhythmEvent(RhythmEvent.Type.TACHYCARDIA, new Span(0, 8), 0),
                "fast",
                new RhythmEvent(RhythmEvent.Type.TACHYCARDIA, new Span(0, 30), 190),
                "long-pause",
                new RhythmEvent(RhythmEvent.Type.PAUSE, new Span(1, 9), 0));
        for (var entry : events.entrySet()) {
            // An alert that is false for its trigger still comes early if it shows something else.
            Recording recording = Made.recording(
                    entry.getKey(),
                    entry.getKey().equals("long-pause") ? "p1" : "p2",
                    entry.getKey().hashCode(),
                    60);
            anna.episodes()
                    .add(
                            recording,
                            Made.analysis(
                                    recording,
                                    entry.getKey().equals("af") ? Opinion.LIKELY_TRUE : Opinion.LIKELY_FALSE,
                                    List.of(entry.getValue()),
                                    NORMAL));
        }
        assertThat(listed(WorklistFilter.Status.TO_REVIEW, Trigger.AF, "", WorklistFilter.Order.URGENCY))
                .containsExactly("fibrillation", "long-pause", "short-pause", "fast", "af", "e1");
        assertThat(listed(WorklistFilter.Status.TO_REVIEW, null, "", WorklistFilter.Order.PATIENT))
                .containsExactly("fibrillation", "short-pause", "fast", "af", "long-pause", "e1");
        assertThat(listed(WorklistFilter.Status.LIKELY_FALSE, null, "", WorklistFilter.Order.DAY))
                .containsExactly("e1");
        assertThat(listed(WorklistFilter.Status.ALL, Trigger.PAUSE, "", WorklistFilter.Order.DAY))
                .isEmpty();
        assertThat(anna.worklist()
                        .query(new WorklistFilter(WorklistFilter.Status.ALL, null, "", WorklistFilter.Order.URGENCY, 2))
                        .matching())
                .isEqualTo(6);
    }

    @Test
    void aPatientsHistoryCountsDecisionsAndVerdicts() throws Exception {
        Made.add(anna, Made.recording("e2"));
        anna.decisions().signOff(List.of(new Decisions.Closing(summary(), Map.of(0, AF, 1, AF, 2, AF), Verdict.FALSE)));
        PatientHistory history = PatientHistory.of(ben, "p1");
        assertThat(history.visits()).extracting(PatientHistory.Visit::afShare).containsExactly(0.0, 0.5);
        assertThat(history.byTrigger()).containsExactly(Map.entry(Trigger.AF, new PatientHistory.Tally(2, 0, 1, 0)));
    }

    @Test
    void othersSeeWhoHasAnEpisodeOpen() throws Exception {
        anna.presence().announce("one", id);
        shiftPresence(3_600_000);
        assertThat(ben.presence().announce("two", id)).containsExactly(Map.entry(id, List.of("anna")));
        anna.presence().announce("one", null);
        assertThat(ben.presence().announce("two", id)).isEmpty();
        shiftPresence(-60_000);
        assertThat(anna.presence().announce("one", id))
                .as("a window that has fallen silent")
                .isEmpty();
    }

    private void shiftPresence(int millis) throws UserException {
        anna.database().connected(handle -> handle.execute("UPDATE presence SET seen_at = seen_at + ?", millis));
    }

    @Test
    void aLabelledArrhythmiaIsNoLikelyFalseAlertUntilItIsUndone() throws Exception {
        Action labelled = ben.decisions().labelMany(Map.of(first, PAUSE), Origin.BULK, false);
        Episode seen = anna.episodes().load(id);
        anna.episodes().replaceAnalysis(seen, seen.analysis());
        assertThat(summary())
                .extracting(EpisodeSummary::priority, EpisodeSummary::headline)
                .containsExactly(Priority.PAUSE, "Pause labelled by a reviewer");
        assertThat(listed(WorklistFilter.Status.LIKELY_FALSE, null, "", WorklistFilter.Order.URGENCY))
                .isEmpty();
        Action differing = anna.decisions().labelMany(Map.of(first, NORMAL), Origin.BULK, false);
        assertThat(summary().priority()).isEqualTo(Priority.UNCERTAIN);
        anna.decisions().undo(differing);
        ben.decisions().undo(labelled);
        assertThat(summary())
                .extracting(EpisodeSummary::priority, EpisodeSummary::headline)
                .containsExactly(Priority.LIKELY_FALSE, "a reason");
    }

    @Test
    void nothingIsSignedOffThatHasChangedSinceItWasSeen() throws Exception {
        Episode seen = anna.episodes().load(id);
        ben.decisions().labelMany(Map.of(first, PAUSE), Origin.BULK, false);
        assertThatThrownBy(() -> anna.decisions()
                        .signOff(List.of(new Decisions.Closing(seen.summary(), seen.unconfirmed(0, 6), Verdict.FALSE))))
                .hasMessageContaining("has changed");
        assertThat(standing().label()).isEqualTo(PAUSE);
        assertThat(summary().isSignedOff()).isFalse();
    }

    @Test
    void aMapsPlacesAreKeptUntilTheirEpisodeGoes() throws Exception {
        anna.mapPlaces().replace("atlas", "v1", Map.of(id, new float[] {1, 2}, id + 1000, new float[] {3, 4}));
        assertThat(ben.mapPlaces().read("atlas", "v1"))
                .containsOnlyKeys(id)
                .extractingByKey(id)
                .isEqualTo(new float[] {1, 2});
        assertThat(ben.mapPlaces().read("atlas", "v2")).isEmpty();
        ben.erasing().deletePatient("p1", "");
        assertThat(ben.mapPlaces().read("atlas", "v1")).isEmpty();
    }

    @Test
    void paddingMakesWholeEpisodes() throws Exception {
        Padding.to(anna, 12, Progress.NONE);
        long next = Made.add(anna, Made.recording("after"));
        assertThat(anna.worklist().query(WorklistFilter.TO_REVIEW).total()).isEqualTo(13);
        assertThat(anna.episodes().load("e1/11"))
                .satisfies(copy -> assertThat(copy.id()).isLessThan(next))
                .extracting(copy -> copy.recording().lead().length())
                .isEqualTo(7680);
    }
}
