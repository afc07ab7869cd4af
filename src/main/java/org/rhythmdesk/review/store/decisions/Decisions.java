package org.rhythmdesk.review.store.decisions;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Decision;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.Standing;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.EpisodeGoneException;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.review.timeline.SpanDecision;
import org.rhythmdesk.task.UserException;

/**
 * Everything a reviewer can decide. Each call is one transaction with its audit rows, is on disk when it returns, and
 * can be undone. An {@link EpisodeSummary} argument is the episode as the reviewer saw it.
 */
public final class Decisions {
    private final Database database;

    /**
     * An episode to close.
     *
     * @param labels those to confirm on the way, by ordinal
     * @param seen the stretches that were on screen, beyond the strips that have or get a label
     * @param conclusion the line that the reviewer saw, or empty to leave it to the reports
     */
    public record Closing(
            EpisodeSummary episode,
            Map<Integer, Label> labels,
            @Nullable Verdict verdict,
            List<Span> seen,
            String conclusion) {
        public Closing(EpisodeSummary episode, Map<Integer, Label> labels, @Nullable Verdict verdict) {
            this(episode, labels, verdict, List.of(), "");
        }

        /** Confirms every strip of an episode that has been on screen whole. */
        public static Closing whole(Episode episode, @Nullable Verdict verdict) {
            return new Closing(
                    episode.summary(),
                    episode.unconfirmed(0, episode.summary().subEpisodes()),
                    verdict,
                    List.of(),
                    episode.conclusionIfSigned(
                            verdict, List.of(new Span(0, episode.summary().durationSeconds()))));
        }

        /** Confirms no strip, after only some stretches have been on screen. */
        public static Closing asItStands(Episode episode, List<Span> seen) {
            Verdict verdict = episode.proposedVerdict();
            return new Closing(episode.summary(), Map.of(), verdict, seen, episode.conclusionIfSigned(verdict, seen));
        }
    }

    /**
     * What a physician writes with a countersignature. Each may be empty.
     *
     * @param followUp why the patient is to be contacted
     */
    public record Interpretation(String interpretation, String plan, String followUp) {
        public static final Interpretation NONE = new Interpretation("", "", "");
    }

    public Decisions(Database database) {
        this.database = database;
    }

    /** Records individual decisions. Where another reviewer's differs, both are kept, as a conflict. */
    public Action label(Map<SubEpisodeKey, Label> labels) throws UserException {
        return commit("Label", steps -> {
            for (var entry : labels.entrySet()) {
                steps.decide(entry.getKey(), entry.getValue(), Origin.INDIVIDUAL, false);
            }
        });
    }

    /** Ends a conflict. The other reviewers' labels are kept, but no longer count. */
    public Action settle(SubEpisodeKey key, Label label) throws UserException {
        return commit("Settle conflict", steps -> steps.decide(key, label, Origin.INDIVIDUAL, true));
    }

    /**
     * Labels many sub-episodes at once, passing over episodes that are signed off.
     *
     * @param replaceOwn whether to withdraw this reviewer's individual decisions that differ; others' always stay
     */
    public Action labelMany(Map<SubEpisodeKey, Label> labels, Origin origin, boolean replaceOwn) throws UserException {
        String title = switch (origin) {
            case BULK -> "Label in bulk";
            case IMPORTED -> "Import labels";
            case MODEL_LABELLED -> "Accept suggestions";
            case INDIVIDUAL, CONFLICT -> throw new IllegalArgumentException("Not an origin of many labels: " + origin);
        };
        return commit(title, steps -> labelMany(steps, labels, origin, replaceOwn));
    }

    private static void labelMany(Steps steps, Map<SubEpisodeKey, Label> labels, Origin origin, boolean replaceOwn)
            throws UserException {
        Transaction transaction = steps.transaction;
        Map<Long, Boolean> open = new HashMap<>();
        for (var entry : labels.entrySet()) {
            SubEpisodeKey key = entry.getKey();
            if (!open.computeIfAbsent(key.episodeId(), id -> Worklist.isOpen(transaction.handle, id))) {
                continue;
            }
            Decision own = replaceOwn
                    ? LabelEdit.find(
                            LabelEdit.decisions(transaction.handle, key), transaction.reviewer, Origin.INDIVIDUAL)
                    : null;
            if (own != null && own.label() != entry.getValue()) {
                steps.apply(new LabelEdit(key, transaction.reviewer, Origin.INDIVIDUAL, own, null));
            }
            steps.decide(key, entry.getValue(), origin, false);
        }
    }

    /** Imports a table's labels of strips, and those that it gives to whole episodes. Episodes that are signed off are passed over. */
    public Action importLabels(Map<SubEpisodeKey, Label> strips, Map<Long, Set<Label>> episodes) throws UserException {
        return commit("Import labels", steps -> {
            Handle handle = steps.transaction.handle;
            labelMany(steps, strips, Origin.IMPORTED, false);
            for (var episode : episodes.entrySet()) {
                if (Worklist.isOpen(handle, episode.getKey())) {
                    steps.replace(
                            episode.getKey(),
                            FieldEdit.Field.EPISODE_LABELS,
                            handle.select(
                                            "SELECT episode_labels FROM episode_detail WHERE episode_id = ?",
                                            episode.getKey())
                                    .mapTo(String.class)
                                    .one(),
                            episode.getValue().stream().sorted().map(Label::id).collect(Collectors.joining("+")));
                }
            }
        });
    }

    /** Takes back this reviewer's own labels of a strip, of every rank. */
    public Action clearLabel(SubEpisodeKey key) throws UserException {
        return commit("Clear label", steps -> {
            for (Decision own : LabelEdit.decisions(steps.transaction.handle, key)) {
                if (own.reviewer().equals(steps.transaction.reviewer)) {
                    steps.apply(new LabelEdit(key, own.reviewer(), own.origin(), own, null));
                }
            }
        });
    }

    /** Sets the verdict to false, with its cause. */
    public Action setCause(EpisodeSummary episode, Cause cause) throws UserException {
        return commit("Set cause", steps -> {
            steps.replace(
                    episode.id(),
                    FieldEdit.Field.VERDICT,
                    Columns.idOrNull(episode.verdict()),
                    Columns.id(Verdict.FALSE));
            steps.replace(episode.id(), FieldEdit.Field.CAUSE, Columns.idOrNull(episode.cause()), Columns.id(cause));
        });
    }

    /** A false verdict takes the suggested cause along, and any other verdict has no cause. */
    public Action setVerdict(EpisodeSummary episode, @Nullable Verdict verdict) throws UserException {
        return commit("Set verdict", steps -> steps.verdict(episode, verdict));
    }

    public Action setNote(long episodeId, String seen, String note) throws UserException {
        return commit(
                "Write note", steps -> steps.replace(episodeId, FieldEdit.Field.NOTE, stored(seen), stored(note)));
    }

    /** Lays decisions on an episode's timeline, or keeps caliper readings, unless the episode has changed since it was seen. */
    public Action decideSpans(String title, EpisodeSummary episode, List<SpanDecision> decisions) throws UserException {
        return commit(title, steps -> {
            Worklist.requireOpen(steps.transaction.handle, episode.id());
            requireUnchanged(steps, episode);
            for (SpanDecision decision : decisions) {
                Span span = decision.span();
                if (!(span.durationSeconds() > 0
                        && span.startSeconds() >= 0
                        && span.startSeconds() < episode.durationSeconds())) {
                    throw new UserException(
                            "A span must have a length and lie within the recording. Nothing was saved.");
                }
                steps.lay(episode.id(), decision);
            }
        });
    }

    /** Drops a caliper reading of this reviewer's. */
    public Action dropReading(long episodeId, SpanDecision reading) throws UserException {
        return commit("Drop reading", steps -> steps.apply(new SpanEdit(episodeId, reading, false)));
    }

    /** Words the conclusion in place of the line that RhythmDesk makes. An empty one brings that back. */
    public Action setConclusion(long episodeId, String seen, String conclusion) throws UserException {
        return commit(
                "Word the conclusion",
                steps -> steps.replace(
                        episodeId,
                        FieldEdit.Field.OWN_CONCLUSION,
                        stored(seen),
                        stored(conclusion.replaceAll("\\s+", " "))));
    }

    /** Puts an episode into the list of patients to contact. */
    public Action followUp(EpisodeSummary episode, String why) throws UserException {
        if (why.isBlank()) {
            throw new UserException("A follow-up needs a reason.");
        }
        return commit(
                "Follow up",
                steps -> steps.replace(episode.id(), FieldEdit.Field.FOLLOW_UP, episode.followUp(), stored(why)));
    }

    /** Takes an episode out of that list, with a note of what was done. */
    public Action closeFollowUp(EpisodeSummary episode, String note) throws UserException {
        if (note.isBlank() || episode.followUp() == null) {
            throw new UserException(
                    note.isBlank() ? "Closing a follow-up needs a note." : episode.name() + " has no follow-up.");
        }
        return commit(
                "Close follow-up",
                steps -> steps.apply(new FieldEdit(
                        episode.id(), FieldEdit.Field.FOLLOW_UP, episode.followUp(), null, stored(note))));
    }

    public Action setFlag(EpisodeSummary episode, boolean flagged) throws UserException {
        return commit(
                flagged ? "Flag" : "Remove flag",
                steps -> steps.replace(episode.id(), FieldEdit.Field.FLAG, episode.flagged() ? 1 : 0, flagged ? 1 : 0));
    }

    /** Confirms, gives the verdict and signs off, for one episode or a gallery page of them, as they were seen. */
    public Action signOff(List<Closing> closings) throws UserException {
        return commit("Sign off", steps -> {
            for (Closing closing : closings) {
                long id = closing.episode().id();
                for (var entry : closing.labels().entrySet()) {
                    steps.decide(new SubEpisodeKey(id, entry.getKey()), entry.getValue(), Origin.INDIVIDUAL, false);
                }
                EpisodeSummary current = Worklist.summary(steps.transaction.handle, id);
                if (current.verdict() != closing.verdict()) {
                    steps.apply(new FieldEdit(
                            id,
                            FieldEdit.Field.VERDICT,
                            Columns.idOrNull(closing.episode().verdict()),
                            Columns.idOrNull(closing.verdict())));
                    steps.causeFollowing(id, closing.verdict());
                }
                for (Span seen : closing.seen()) {
                    steps.lay(id, SpanDecision.of(SpanDecision.Kind.SEEN, null, seen));
                }
                steps.replace(
                        id,
                        FieldEdit.Field.CONCLUSION,
                        steps.transaction
                                .handle
                                .select("SELECT conclusion FROM episode_detail WHERE episode_id = ?", id)
                                .mapTo(String.class)
                                .one(),
                        stored(closing.conclusion()));
                steps.apply(new SignOffEdit(
                        id, null, new SignOff(steps.transaction.reviewer, steps.transaction.now), null));
                // Last, since the refusals above can say more of what has changed.
                if (current.revision() != closing.episode().revision()) {
                    throw new UserException(current.name()
                            + " has changed since it was shown. Nothing was signed off; look at it again.");
                }
            }
        });
    }

    public Action reopen(EpisodeSummary episode, String reason) throws UserException {
        if (reason.isBlank()) {
            throw new UserException("Reopening an episode needs a reason.");
        }
        return commit(
                "Reopen",
                steps -> steps.apply(new SignOffEdit(episode.id(), episode.signOff(), null, Columns.text(reason))));
    }

    /** Adds the physician's signature to an episode that is signed off, which makes its result final. */
    public Action countersign(EpisodeSummary episode) throws UserException {
        return countersign(episode, Interpretation.NONE);
    }

    /** Countersigns with an interpretation and a plan, which the signature covers. */
    public Action countersign(EpisodeSummary episode, Interpretation written) throws UserException {
        SignOff signOff = signedOff(episode, "countersigning");
        return commit("Countersign", steps -> {
            requireUnchanged(steps, episode);
            steps.apply(new CountersignEdit(
                    episode.id(),
                    signOff,
                    new SignOff(steps.transaction.reviewer, steps.transaction.now),
                    Columns.text(written.interpretation.strip()),
                    Columns.text(written.plan.strip()),
                    true));
            if (!written.followUp.isBlank()) {
                steps.replace(episode.id(), FieldEdit.Field.FOLLOW_UP, episode.followUp(), stored(written.followUp));
            }
            steps.replace(
                    episode.id(), FieldEdit.Field.SENT_BACK, episode.signing().sentBack(), null);
        });
    }

    /** Reopens an episode with the physician's note. It returns to the physician when it is signed off again. */
    public Action sendBack(EpisodeSummary episode, String note) throws UserException {
        SignOff signOff = signedOff(episode, "sending an episode back");
        if (note.isBlank()) {
            throw new UserException("Sending an episode back needs a note.");
        }
        String text = Columns.text(note.strip());
        return commit("Send back", steps -> {
            requireUnchanged(steps, episode);
            steps.apply(new SignOffEdit(episode.id(), signOff, null, text));
            steps.replace(
                    episode.id(),
                    FieldEdit.Field.SENT_BACK,
                    episode.signing().sentBack(),
                    steps.transaction.reviewer + ": " + text);
        });
    }

    private SignOff signedOff(EpisodeSummary episode, String doing) throws UserException {
        new Team(database).require(Role.PHYSICIAN, doing);
        SignOff signOff = episode.signOff();
        if (signOff == null) {
            throw new UserException(episode.name() + " is not signed off yet.");
        }
        return signOff;
    }

    private static void requireUnchanged(Steps steps, EpisodeSummary seen) throws UserException {
        if (Worklist.summary(steps.transaction.handle, seen.id()).revision() != seen.revision()) {
            throw new UserException(
                    seen.name() + " has changed since it was shown. Nothing was saved; look at it again.");
        }
    }

    /** Saves corrected beats, noise or kind, with the analysis that follows from them. Decisions stay as they are. */
    public Action correct(String title, Episode seen, Corrections corrections, Kind kind, Analysis analysis)
            throws UserException {
        var before = new AnalysisEdit.State(seen.corrections(), seen.recording().kind(), seen.analysis());
        return commit(
                title,
                steps -> steps.apply(
                        new AnalysisEdit(seen.id(), before, new AnalysisEdit.State(corrections, kind, analysis))));
    }

    /** Appends the inverse of an action; nothing leaves the audit trail. */
    public Action undo(Action action) throws UserException {
        return commit("Undo: " + action.title(), steps -> {
            for (int i = action.edits().size() - 1; i >= 0; i--) {
                steps.apply(action.edits().get(i).inverse());
            }
        });
    }

    public Action redo(Action action) throws UserException {
        return commit("Redo: " + action.title(), steps -> {
            for (Edit edit : action.edits()) {
                steps.apply(edit);
            }
        });
    }

    private static @Nullable String stored(String note) {
        return note.isBlank() ? null : Columns.text(note.strip());
    }

    private Action commit(String title, Plan plan) throws UserException {
        return database.write(title, transaction -> {
            Steps steps = new Steps(transaction);
            plan.carryOut(steps);
            return new Action(title, steps.edits);
        });
    }

    @FunctionalInterface
    private interface Plan {
        void carryOut(Steps steps) throws UserException;
    }

    /** Applies edits and keeps them for undo, leaving out those that would change nothing. */
    private static final class Steps {
        private final Transaction transaction;
        private final List<Edit> edits = new ArrayList<>();

        Steps(Transaction transaction) {
            this.transaction = transaction;
        }

        void apply(Edit edit) throws UserException {
            edit.apply(transaction);
            edits.add(edit);
        }

        void decide(SubEpisodeKey key, Label label, Origin origin, boolean settles) throws UserException {
            List<Decision> all = LabelEdit.decisions(transaction.handle, key);
            Decision before = LabelEdit.find(all, transaction.reviewer, origin);
            boolean stands = before != null
                    && before.label() == label
                    && (origin != Origin.INDIVIDUAL || Standing.counted(all).contains(before));
            if (settles || !stands) {
                // Whoever settled a conflict can change their mind without bringing the conflict back.
                boolean stillSettles = before != null
                        && before.settles()
                        && Standing.counted(all).equals(List.of(before));
                apply(new LabelEdit(
                        key,
                        transaction.reviewer,
                        origin,
                        before,
                        new Decision(
                                label,
                                origin,
                                transaction.reviewer,
                                transaction.now,
                                settles || stillSettles,
                                transaction.nextId())));
            }
        }

        void lay(long episodeId, SpanDecision wanted) throws UserException {
            apply(new SpanEdit(
                    episodeId,
                    new SpanDecision(
                            transaction.nextId(),
                            wanted.kind(),
                            wanted.rhythm(),
                            wanted.span(),
                            Columns.text(wanted.name()),
                            transaction.reviewer),
                    true));
        }

        void verdict(EpisodeSummary episode, @Nullable Verdict verdict) throws UserException {
            replace(
                    episode.id(),
                    FieldEdit.Field.VERDICT,
                    Columns.idOrNull(episode.verdict()),
                    Columns.idOrNull(verdict));
            causeFollowing(episode.id(), verdict);
        }

        void causeFollowing(long episodeId, @Nullable Verdict verdict) throws UserException {
            Map<String, Object> row = transaction
                    .handle
                    .select("SELECT cause, suggested_cause FROM episode WHERE id = ?", episodeId)
                    .mapToMap()
                    .findOne()
                    .orElseThrow(EpisodeGoneException::new);
            Object recorded = row.get("cause");
            Object wanted = recorded != null ? recorded : row.get("suggested_cause");
            replace(episodeId, FieldEdit.Field.CAUSE, recorded, verdict == Verdict.FALSE ? wanted : null);
        }

        void replace(long episodeId, FieldEdit.Field field, @Nullable Object before, @Nullable Object after)
                throws UserException {
            if (!Objects.equals(before, after)) {
                apply(new FieldEdit(episodeId, field, before, after));
            }
        }
    }
}
