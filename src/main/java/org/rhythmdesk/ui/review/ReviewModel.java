package org.rhythmdesk.ui.review;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import javafx.beans.property.ReadOnlyIntegerProperty;
import javafx.beans.property.ReadOnlyIntegerWrapper;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Action;
import org.rhythmdesk.review.store.Decisions;
import org.rhythmdesk.review.store.EpisodeGoneException;
import org.rhythmdesk.review.store.Episodes;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Words;

/**
 * The open episode and everything that a reviewer does to it. It only ever holds what has been read back from the
 * workspace, so the screen cannot show as saved what is not.
 */
public final class ReviewModel {
    static final int STRIPS_PER_PAGE = 6;

    /** For so long, an episode that opened by itself and has not been touched gives way to a more urgent arrival. */
    private static final Duration GLANCE = Duration.ofSeconds(3);

    private static final double SLOW_TO_OPEN_SECONDS = 6 * 3600;

    final StringProperty noteDraft = new SimpleStringProperty("");

    private final Session session;
    private final WorklistModel worklist;
    private final ReadOnlyObjectWrapper<Optional<Episode>> episode = new ReadOnlyObjectWrapper<>(Optional.empty());
    private final ReadOnlyIntegerWrapper selected = new ReadOnlyIntegerWrapper();
    private final Turns turns = new Turns();
    private Instant openedUnasked = Instant.MIN;

    private boolean refreshing;

    public ReviewModel(Session session) {
        this.session = session;
        worklist = new WorklistModel(session);
        worklist.setOnLoaded(newFilter -> {
            boolean unlisted =
                    episode.get().map(open -> worklist.indexOf(open.id()) < 0).orElse(true);
            Optional<EpisodeSummary> first =
                    worklist.page().get().episodes().stream().findFirst();
            if (!turns.isBusy() && unlisted && (newFilter || episode.get().isEmpty())) {
                first.ifPresentOrElse(top -> open(top.id()), () -> leave(() -> show(Optional.empty())));
                openedUnasked = Instant.now();
            } else if (!turns.isBusy() && Instant.now().isBefore(openedUnasked.plus(GLANCE))) {
                first.filter(top -> episode.get()
                                .filter(open -> open.id() == top.id())
                                .isEmpty())
                        .ifPresent(top -> load(top.id(), -1));
            }
        });
        session.revision().subscribe((before, after) -> refresh());
        session.blind().subscribe((before, after) -> refresh());
        session.reviewer().subscribe((before, after) -> refresh());
        session.onRetraced(this::showRetraced);
        worklist.reload();
    }

    public WorklistModel worklist() {
        return worklist;
    }

    public ReadOnlyObjectProperty<Optional<Episode>> episode() {
        return episode.getReadOnlyProperty();
    }

    /** The ordinal of the selected sub-episode. */
    public ReadOnlyIntegerProperty selected() {
        return selected.getReadOnlyProperty();
    }

    int pageStart() {
        return selected.get() / STRIPS_PER_PAGE * STRIPS_PER_PAGE;
    }

    int pageEnd() {
        return Math.min(
                pageStart() + STRIPS_PER_PAGE,
                episode.get().map(open -> open.analysis().subEpisodes().size()).orElse(0));
    }

    Span pageSpan(Episode open) {
        List<SubEpisode> parts = open.analysis().subEpisodes();
        return new Span(
                parts.get(pageStart()).span().startSeconds(),
                parts.get(pageEnd() - 1).span().endSeconds());
    }

    public void open(long episodeId) {
        open(episodeId, -1);
    }

    /** A negative ordinal selects the strip that most needs a look. */
    public void open(long episodeId, int ordinal) {
        leave(() -> load(episodeId, ordinal));
    }

    /** Opens the episode so many lines down the worklist, or up. */
    void step(int lines) {
        inTurn(() -> {
            List<EpisodeSummary> listed = worklist.page().get().episodes();
            int index = episode.get().map(open -> worklist.indexOf(open.id())).orElse(-1);
            int target = index < 0 ? 0 : index + lines;
            if (target >= 0 && target < listed.size()) {
                saveNoteThen(() -> load(listed.get(target).id(), -1));
            }
        });
    }

    public void select(int ordinal) {
        withEpisode(open -> selectNow(open, ordinal));
    }

    void moveSelection(int strips) {
        withEpisode(open -> selectNow(open, selected.get() + strips));
    }

    /** Goes so many minutes on, or back, if the recording has them. */
    void turnPage(int pages) {
        withEpisode(open -> {
            int start = pageStart() + pages * STRIPS_PER_PAGE;
            if (start >= 0 && start < open.analysis().subEpisodes().size()) {
                selected.set(start);
            }
        });
    }

    void selectTime(double seconds) {
        select((int) (seconds / Span.SUB_EPISODE_SECONDS));
    }

    /** Goes round the strips that are anything but a sure normal. */
    void selectNextFinding() {
        withEpisode(open -> {
            int count = open.analysis().subEpisodes().size();
            IntStream.rangeClosed(1, count)
                    .map(step -> (selected.get() + step) % count)
                    .filter(i -> !isBlind()
                            && (open.labelOrSuggestion(i) != Label.NORMAL
                                    || !open.analysis()
                                            .subEpisodes()
                                            .get(i)
                                            .suggestion()
                                            .confident()))
                    .findFirst()
                    .ifPresentOrElse(selected::set, () -> say("No other finding in this recording"));
        });
    }

    public void confirm() {
        withEpisode(open -> {
            if (isBlind()
                    || open.standing(selected.get())
                            .filter(standing -> standing.origin() == Origin.CONFLICT)
                            .isPresent()) {
                say("There is nothing to confirm here: choose a label with N, P, T, A or X");
            } else {
                labelNow(open, open.labelOrSuggestion(selected.get()));
            }
        });
    }

    public void relabel(Label label) {
        withEpisode(open -> labelNow(open, label));
    }

    void settle(Label label) {
        withEpisode(open -> {
            SubEpisodeKey key = new SubEpisodeKey(open.id(), selected.get());
            save(open, () -> decisions().settle(key, label), () -> {});
        });
    }

    /** Choosing the verdict that stands takes it back. */
    void toggleVerdict(Verdict verdict) {
        withEpisode(open -> save(
                open,
                () -> decisions().setVerdict(open.summary(), open.summary().verdict() == verdict ? null : verdict),
                () -> {}));
    }

    void toggleFlag() {
        withEpisode(open -> save(
                open, () -> decisions().setFlag(open.summary(), !open.summary().flagged()), () -> {}));
    }

    public void saveNote() {
        inTurn(() -> saveNoteThen(() -> {}));
    }

    void reopen(String reason) {
        withEpisode(open -> save(open, () -> decisions().reopen(open.summary(), reason), () -> say("Reopened")));
    }

    /** Corrects the beats or the noise; the suggestions follow. */
    void correct(String title, Function<Episode, Corrections> correction) {
        withEpisode(open ->
                reanalyze(title, open, correction.apply(open), open.recording().kind()));
    }

    /** Beats that were corrected by hand stay; otherwise the kind's own detector finds them anew. */
    void changeKind(Kind kind) {
        withEpisode(open -> {
            if (kind != open.recording().kind()) {
                reanalyze("Change kind", open, open.corrections(), kind);
            }
        });
    }

    /** Whether {@link #finish} would sign off: only once every strip has been on screen and is decided. */
    boolean finishSigns(Episode open) {
        return !isBlind()
                && !open.summary().isSignedOff()
                && firstUnconfirmedElsewhere(open).isEmpty();
    }

    /** Confirms the strips on screen, then goes to the next minute, or signs off and goes to the next episode. */
    public void finish() {
        withEpisode(seen -> saveNoteThen(() -> {
            Episode open = episode.get().orElse(seen);
            Map<Integer, Label> labels = open.unconfirmed(pageStart(), pageEnd());
            if (isBlind() || open.summary().isSignedOff()) {
                step(1);
            } else if (finishSigns(open)) {
                signOff(new Decisions.Closing(open.summary(), labels, open.proposedVerdict()));
            } else {
                int next = firstUnconfirmedElsewhere(open).orElseThrow();
                Map<SubEpisodeKey, Label> keyed = new LinkedHashMap<>();
                labels.forEach((ordinal, label) -> keyed.put(new SubEpisodeKey(open.id(), ordinal), label));
                turns.holdToLeave();
                turns.dropWaiting();
                save(open, () -> decisions().label(keyed), () -> selected.set(next));
            }
        }));
    }

    /** Signs a long recording off without going through every minute. Strips not decided stay without a label. */
    void signOffAsItStands() {
        withEpisode(seen -> saveNoteThen(() -> {
            Episode open = episode.get().orElse(seen);
            signOff(new Decisions.Closing(open.summary(), Map.of(), open.proposedVerdict()));
        }));
    }

    private OptionalInt firstUnconfirmedElsewhere(Episode open) {
        int count = open.analysis().subEpisodes().size();
        int end = pageEnd();
        return IntStream.range(0, count - (end - pageStart()))
                .map(step -> (end + step) % count)
                .filter(i -> !open.unconfirmed(i, i + 1).isEmpty())
                .findFirst();
    }

    private void signOff(Decisions.Closing closing) {
        turns.holdToLeave();
        turns.dropWaiting();
        long id = closing.episode().id();
        session.act(
                () -> decisions().signOff(List.of(closing)),
                action -> {
                    say(closing.episode().name() + " signed off"
                            + (closing.verdict() == null
                                    ? ""
                                    : " as " + closing.verdict().title().toLowerCase(Locale.ROOT)));
                    Optional<EpisodeSummary> next = worklist.nextToReview(id);
                    worklist.signedOff(id);
                    if (next.isPresent()) {
                        load(next.get().id(), -1);
                    } else {
                        show(Optional.empty());
                        turns.proceed();
                        worklist.reload();
                    }
                },
                this::giveUp);
    }

    private void labelNow(Episode open, Label label) {
        int ordinal = selected.get();
        // The selection stops at the foot of the page, so that a key too many labels nothing unseen.
        int next = Math.min(ordinal + 1, pageEnd() - 1);
        save(
                open,
                () -> decisions().label(Map.of(new SubEpisodeKey(open.id(), ordinal), label)),
                () -> selected.set(next));
    }

    private void reanalyze(String title, Episode open, Corrections corrections, Kind kind) {
        save(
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

    private void saveNoteThen(Runnable next) {
        Episode open = episode.get().orElse(null);
        String draft = noteDraft.get().strip();
        if (open == null || draft.equals(open.note()) || open.summary().isSignedOff()) {
            next.run();
        } else {
            save(open, () -> decisions().setNote(open.id(), open.note(), draft), next);
        }
    }

    private void save(Episode open, Tasks.Work<Action> decision, Runnable onShown) {
        turns.hold();
        session.act(
                decision,
                action -> session.tasks()
                        .queue(
                                () -> episodes().refresh(open),
                                fresh -> {
                                    show(Optional.of(fresh));
                                    turns.proceed(onShown);
                                },
                                this::failed),
                this::giveUp);
    }

    private void load(long episodeId, int ordinal) {
        turns.holdToLeave();
        worklist.page().get().episodes().stream()
                .filter(listed -> listed.id() == episodeId && listed.durationSeconds() > SLOW_TO_OPEN_SECONDS)
                .findAny()
                .ifPresent(listed -> say("Opening " + Words.duration(listed.durationSeconds()) + " of signal…"));
        session.tasks()
                .queue(
                        () -> episodes().load(episodeId),
                        loaded -> {
                            // The selection must be valid for whichever episode a listener sees.
                            selected.set(0);
                            noteDraft.set(loaded.note());
                            show(Optional.of(loaded));
                            selectNow(loaded, ordinal >= 0 ? ordinal : firstToLookAt(loaded));
                            worklist.opened(episodeId);
                            turns.proceed();
                        },
                        this::failed);
    }

    private int firstToLookAt(Episode loaded) {
        return isBlind() ? 0 : loaded.tellingOrdinal();
    }

    private void refresh() {
        Episode known = episode.get().orElse(null);
        if (known == null || refreshing) {
            return;
        }
        refreshing = true;
        session.tasks()
                .queue(
                        () -> {
                            try {
                                return Optional.of(episodes().refresh(known));
                            } catch (EpisodeGoneException deleted) {
                                return Optional.<Episode>empty();
                            }
                        },
                        fresh -> {
                            refreshing = false;
                            if (episode.get()
                                    .filter(open -> open.id() == known.id())
                                    .isPresent()) {
                                show(fresh);
                                if (fresh.isEmpty()) {
                                    worklist.reload();
                                }
                            }
                        },
                        problem -> refreshing = false);
    }

    private void show(Optional<Episode> loaded) {
        Optional<Episode> visible = loaded.map(
                open -> isBlind() ? open.seenBlindBy(session.reviewer().get()) : open);
        if (visible.isEmpty()
                || noteDraft
                        .get()
                        .strip()
                        .equals(episode.get().map(Episode::note).orElse(""))) {
            String note = visible.map(Episode::note).orElse("");
            if (!note.equals(noteDraft.get().strip())
                    && visible.map(Episode::id).equals(episode.get().map(Episode::id))) {
                noteDraft.set(note);
            }
        }
        if (!visible.equals(episode.get())) {
            episode.set(visible);
        }
        session.announceOpen(visible.map(Episode::id).orElse(null));
    }

    private void showRetraced(Action action) {
        if (action.episodeIds().size() == 1) {
            long id = action.episodeIds().get(0);
            int ordinal =
                    action.labelled().size() == 1 ? action.labelled().get(0).ordinal() : -1;
            if (episode.get().filter(open -> open.id() == id).isEmpty()) {
                open(id, ordinal);
            } else if (ordinal >= 0) {
                select(ordinal);
            }
        }
        refresh();
    }

    private void selectNow(Episode open, int ordinal) {
        selected.set(Math.max(0, Math.min(open.analysis().subEpisodes().size() - 1, ordinal)));
    }

    private void withEpisode(Consumer<Episode> step) {
        if (!turns.isLeaving()) {
            long meant = episode.get().map(Episode::id).orElse(-1L);
            inTurn(() -> episode.get().filter(open -> open.id() == meant).ifPresent(step));
        }
    }

    /** Runs a step once every decision, and the note, is saved. */
    public void leave(Runnable step) {
        inTurn(() -> saveNoteThen(step));
    }

    private void inTurn(Runnable step) {
        openedUnasked = Instant.MIN;
        turns.take(step);
    }

    private void failed(String problem) {
        session.shell().notices().error(problem);
        giveUp();
    }

    private void giveUp() {
        turns.dropWaiting();
        turns.proceed();
        refresh();
    }

    private boolean isBlind() {
        return session.blind().get();
    }

    private void say(String remark) {
        session.shell().notices().say(remark);
    }

    private Decisions decisions() {
        return session.workspace().decisions();
    }

    private Episodes episodes() {
        return session.workspace().episodes();
    }
}
