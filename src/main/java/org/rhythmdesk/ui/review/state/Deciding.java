package org.rhythmdesk.ui.review.state;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.BeatEdits;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;

/**
 * Records a reviewer's decisions on the open episode. They are saved in order, and each is on disk before it is shown.
 */
public final class Deciding {
    private final ReviewModel model;
    private final Session session;

    public Deciding(ReviewModel model, Session session) {
        this.model = model;
        this.session = session;
    }

    public void confirm() {
        model.withTrace(open -> {
            if (model.isBlind() || open.isConflict(model.selected().get())) {
                say("There is nothing to confirm here: choose a label with N, P, T, A or X");
            } else {
                labelNow(open, open.labelOrSuggestion(model.selected().get()));
            }
        });
    }

    public void relabel(Label label) {
        model.withTrace(open -> labelNow(open, label));
    }

    public void settle(Label label) {
        model.decide(open -> {
            SubEpisodeKey key = new SubEpisodeKey(open.id(), model.selected().get());
            model.save(open, () -> decisions().settle(key, label), () -> {});
        });
    }

    /** Sets the verdict, or clears it if the episode already has that verdict. */
    public void toggleVerdict(Verdict verdict) {
        withTrigger(open -> model.save(
                open,
                () -> decisions().setVerdict(open.summary(), open.summary().verdict() == verdict ? null : verdict),
                () -> {}));
    }

    /** Records that the alert is false, and why. */
    public void setCause(Cause cause) {
        model.decide(open -> model.save(open, () -> decisions().setCause(open.summary(), cause), () -> {}));
    }

    /** Records the suggested cause, or the one after the cause that is recorded. */
    public void stepCause() {
        withTrigger(open -> {
            if (open.summary().isMasked()) {
                toggleVerdict(Verdict.FALSE);
                return;
            }
            Cause recorded = open.summary().cause();
            Cause next = recorded == null
                    ? Objects.requireNonNullElse(open.proposedCause(), Cause.values()[0])
                    : Cause.values()[(recorded.ordinal() + 1) % Cause.values().length];
            model.save(
                    open,
                    () -> decisions().setCause(open.summary(), next),
                    () -> say("False alert: " + next.title().toLowerCase(Locale.ROOT)));
        });
    }

    public void retype(Beats beats, BeatType type) {
        correct(beats.count() == 1 ? "Retype beat" : "Retype beats", episode -> BeatEdits.retype(episode, beats, type));
    }

    public void toggleFlag() {
        model.decide(open -> model.save(
                open, () -> decisions().setFlag(open.summary(), !open.summary().flagged()), () -> {}));
    }

    public void reopen(Episode seen, String reason) {
        model.decide(
                seen,
                open -> model.save(open, () -> decisions().reopen(open.summary(), reason), () -> say("Reopened")));
    }

    /** Adds the physician's signature, and in the physician's list goes on to the next episode. */
    public void countersign() {
        asPhysician(seen -> countersign(seen, Decisions.Interpretation.NONE));
    }

    public void countersign(Episode seen, Decisions.Interpretation written) {
        model.decide(
                seen,
                open -> answer(
                        open,
                        () -> decisions().countersign(seen.summary(), written),
                        " countersigned by " + session.reviewer().get()));
    }

    /** Runs a physician's step on the open episode. On a local workspace it first asks for a second name, if the reviewer signed it off. */
    public void asPhysician(Consumer<Episode> step) {
        model.decide(open -> {
            SignOff first = open.summary().signOff();
            if (first != null
                    && !session.workspace().isShared()
                    && (session.reviewer().get().isEmpty()
                            || first.isBy(session.reviewer().get()))) {
                model.turns.dropWaiting();
                session.askName(
                        "Who countersigns?",
                        first.reviewer()
                                + " signed this episode off, so the second signature must be someone else's. That person then stays the reviewer.",
                        name -> !first.isBy(name),
                        () -> step.accept(open),
                        () -> {});
            } else {
                step.accept(open);
            }
        });
    }

    /** Words the conclusion. An empty one brings back the line that RhythmDesk makes. */
    public void wordConclusion(Episode seen, String line) {
        model.decide(
                seen,
                open -> model.save(
                        open,
                        () -> decisions()
                                .setConclusion(open.id(), seen.statements().ownConclusion(), line),
                        () -> {}));
    }

    public void followUp(Episode seen, String why) {
        model.decide(
                seen,
                open -> model.save(
                        open,
                        () -> decisions().followUp(seen.summary(), why),
                        () -> say("It stays under To follow up until someone closes it")));
    }

    public void closeFollowUp(Episode seen, String note) {
        model.decide(
                seen,
                open -> model.save(
                        open,
                        () -> decisions().closeFollowUp(seen.summary(), note),
                        () -> say("The follow-up is closed")));
    }

    public void sendBack(Episode seen, String note) {
        model.decide(seen, open -> answer(open, () -> decisions().sendBack(seen.summary(), note), " sent back"));
    }

    /** Whether {@link #finish} would countersign. It does so only in the physician's list, never while browsing. */
    public boolean finishCountersigns(Episode open) {
        return !model.isBlind()
                && model.worklist().isForPhysician()
                && session.physician().get()
                && open.summary().signing().awaitsPhysician();
    }

    private void answer(Episode open, Tasks.Work<Action> answer, String done) {
        if (!model.worklist().isForPhysician()) {
            model.save(open, answer, () -> say(open.summary().name() + done));
            return;
        }
        model.turns.holdToLeave();
        model.turns.dropWaiting();
        session.act(
                answer,
                action -> {
                    say(open.summary().name() + done);
                    model.moveOnFrom(open.id());
                },
                model::giveUp);
    }

    /** Saves a correction of the beats or the noise marks, and renews the suggestions. */
    public void correct(String title, Function<Episode, Corrections> correction) {
        model.withTrace(open ->
                reanalyze(title, open, correction.apply(open), open.recording().kind()));
    }

    /** Changes the kind of lead. That kind's detector finds the beats again, unless a reviewer has corrected them. */
    public void changeKind(Episode seen, Kind kind) {
        model.decide(seen, open -> {
            if (kind != open.recording().kind()) {
                reanalyze("Change kind", open, open.corrections(), kind);
            }
        });
    }

    /** Whether {@link #finish} would sign off: only once every strip has been on screen and is decided. */
    public boolean finishSigns(Episode open) {
        return !model.isBlind()
                && !open.summary().isSignedOff()
                && firstUnconfirmedElsewhere(open).isEmpty();
    }

    /** Finds a strip that has to be decided on its own. {@link #finish} selects that strip instead of signing off. */
    public OptionalInt disputed(Episode open) {
        IntStream contested = IntStream.range(model.pageStart(), model.pageEnd())
                .filter(ordinal -> open.contestedBy(ordinal).isPresent() || open.contradictsEdit(ordinal));
        IntStream conflicts = IntStream.range(
                        0, finishSigns(open) ? open.summary().subEpisodes() : 0)
                .filter(open::isConflict);
        return IntStream.concat(contested, conflicts).findFirst();
    }

    /** Confirms the strips on screen, then goes to the next minute, or signs off and goes to the next episode. */
    public void finish() {
        model.decide(seen -> model.saveNoteThen(() -> {
            Episode open = model.episode().get().orElse(seen);
            Map<Integer, Label> labels = open.unconfirmed(model.pageStart(), model.pageEnd());
            if (finishCountersigns(open)) {
                countersign();
            } else if (open.summary().isMasked() && !session.blind().get()) {
                say("This alert is in the blind check. Give a verdict with 1, 2 or 3");
            } else if (model.isBlind() || open.summary().isSignedOff()) {
                model.step(1);
            } else if (disputed(open).isPresent()) {
                int ordinal = disputed(open).orElseThrow();
                model.turns.dropWaiting();
                model.select(ordinal);
                say(
                        open.isConflict(ordinal)
                                ? "Reviewers disagree on this strip. Settle it before signing off"
                                : open.contradictsEdit(ordinal)
                                        ? "This strip's label and the rhythm under it disagree. Change one of them"
                                        : "An arrhythmia is suggested against this strip's label. Confirm or change it on its own");
            } else if (finishSigns(open)) {
                signOff(Decisions.Closing.whole(open, open.proposedVerdict()));
            } else {
                int next = firstUnconfirmedElsewhere(open).orElseThrow();
                Map<SubEpisodeKey, Label> keyed = new LinkedHashMap<>();
                labels.forEach((ordinal, label) -> keyed.put(new SubEpisodeKey(open.id(), ordinal), label));
                model.turns.holdToLeave();
                model.turns.dropWaiting();
                model.save(open, () -> decisions().label(keyed), () -> model.select(next));
            }
        }));
    }

    /** Signs a long recording off without going through every minute. Strips not decided stay without a label. */
    public void signOffAsItStands(Episode seen) {
        model.decide(
                seen,
                open -> model.saveNoteThen(() -> {
                    Episode noted = model.episode().get().orElse(open);
                    signOff(Decisions.Closing.asItStands(noted.equals(open) ? seen : noted, model.seen(open)));
                }));
    }

    private OptionalInt firstUnconfirmedElsewhere(Episode open) {
        int count = open.analysis().subEpisodes().size();
        int end = model.pageEnd();
        return IntStream.range(0, count - (end - model.pageStart()))
                .map(step -> (end + step) % count)
                .filter(i -> !open.unconfirmed(i, i + 1).isEmpty())
                .findFirst();
    }

    private void signOff(Decisions.Closing closing) {
        model.turns.holdToLeave();
        model.turns.dropWaiting();
        long id = closing.episode().id();
        session.actUnannounced(
                () -> decisions().signOff(List.of(closing)),
                action -> {
                    say(closing.episode().name() + " signed off"
                            + (closing.verdict() == null
                                    ? ""
                                    : " as " + closing.verdict().title().toLowerCase(Locale.ROOT)));
                    // A flagged episode that the physician has just reviewed still needs the second signature.
                    if (model.worklist().isForPhysician()) {
                        model.turns.proceed(() -> model.open(id));
                        session.poll();
                    } else {
                        model.moveOnFrom(id);
                    }
                },
                model::giveUp);
    }

    private void labelNow(Episode open, Label label) {
        int ordinal = model.selected().get();
        // The selection stops at the foot of the page, so that one key press too many cannot label a strip that has not
        // been seen.
        int next = Math.min(ordinal + 1, model.pageEnd() - 1);
        model.save(
                open,
                () -> decisions().label(Map.of(new SubEpisodeKey(open.id(), ordinal), label)),
                () -> model.select(next));
    }

    private void reanalyze(String title, Episode open, Corrections corrections, Kind kind) {
        model.save(
                open,
                () -> decisions()
                        .correct(
                                title,
                                open,
                                corrections,
                                kind,
                                session.desk()
                                        .analyst()
                                        .analyze(open.recording().withKind(kind), corrections)),
                () -> say(title + ": the suggestions are up to date"));
    }

    /** A verdict that an earlier release recorded without a trigger can still be changed. */
    private void withTrigger(Consumer<Episode> step) {
        model.decide(open -> {
            if (open.summary().trigger() != null || open.summary().verdict() != null) {
                step.accept(open);
            } else {
                say("This recording has no trigger, so it takes no verdict");
            }
        });
    }

    private void say(String remark) {
        session.shell().notices().say(remark);
    }

    private Decisions decisions() {
        return session.workspace().decisions();
    }
}
