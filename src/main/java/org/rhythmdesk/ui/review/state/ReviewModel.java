package org.rhythmdesk.ui.review.state;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javafx.beans.property.ReadOnlyIntegerProperty;
import javafx.beans.property.ReadOnlyIntegerWrapper;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SubEpisodePriorities;
import org.rhythmdesk.review.store.database.EpisodeGoneException;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.episodes.Episodes;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Turns;
import org.rhythmdesk.ui.shell.Words;

/**
 * The open episode, its selected strip and its note. It only ever holds what has been read back from the workspace, so
 * the screen cannot show as saved what is not.
 */
public final class ReviewModel {
    public static final int STRIPS_PER_PAGE = 6;

    /**
     * For this long after an episode opens automatically, a more urgent arrival replaces it, unless the reviewer has
     * touched it.
     */
    private static final Duration GLANCE = Duration.ofSeconds(3);

    /** A key that comes this soon after the screen has changed by itself was meant for what was there before. */
    public static final Duration REACTION = Duration.ofSeconds(1);

    private static final double LONGEST_READ_AHEAD_SECONDS = 600;
    private static final double SLOW_TO_OPEN_SECONDS = 6 * 3600;

    public final StringProperty noteDraft = new SimpleStringProperty("");
    public final Turns turns = new Turns();

    private final Session session;
    private final WorklistModel worklist;
    private final ReadOnlyObjectWrapper<Optional<Episode>> episode = new ReadOnlyObjectWrapper<>(Optional.empty());
    private final ReadOnlyObjectWrapper<Optional<Episode>> traced = new ReadOnlyObjectWrapper<>(Optional.empty());
    private final ReadOnlyIntegerWrapper selected = new ReadOnlyIntegerWrapper();

    private final Set<Integer> pagesSeen = new TreeSet<>();
    private Instant openedUnasked = Instant.MIN;

    private volatile @Nullable Episode readAhead;
    private Instant replacedUnasked = Instant.MIN;
    private Executor onceDrawn = Runnable::run;
    private boolean refiltered;
    private boolean masked;
    private boolean refreshing;
    private boolean changedMeanwhile;

    public ReviewModel(Session session) {
        this.session = session;
        worklist = new WorklistModel(session);
        worklist.setOnLoaded(newFilter -> {
            refiltered |= newFilter;
            turns.whenIdle(this::followWorklist);
        });
        session.revision().subscribe((before, after) -> refresh());
        session.blind().subscribe((before, after) -> refresh());
        session.reviewer().subscribe((before, after) -> refresh());
        session.onRetraced(this::showRetraced);
        selected.subscribe((before, after) -> noteSeen());
        worklist.reload();
    }

    /** Sets what runs a step once the screen shows the model's present state. Keys are not taken for a new episode before that. */
    public void setOnceDrawn(Executor executor) {
        onceDrawn = executor;
    }

    public WorklistModel worklist() {
        return worklist;
    }

    public ReadOnlyObjectProperty<Optional<Episode>> episode() {
        return episode.getReadOnlyProperty();
    }

    /** The open episode, unless it has no trace. Whatever draws or measures strips follows this. */
    public ReadOnlyObjectProperty<Optional<Episode>> traced() {
        return traced.getReadOnlyProperty();
    }

    /** The ordinal of the selected sub-episode. */
    public ReadOnlyIntegerProperty selected() {
        return selected.getReadOnlyProperty();
    }

    public int pageStart() {
        return selected.get() / STRIPS_PER_PAGE * STRIPS_PER_PAGE;
    }

    public int pageEnd() {
        return Math.min(
                pageStart() + STRIPS_PER_PAGE,
                episode.get().map(open -> open.analysis().subEpisodes().size()).orElse(0));
    }

    public Span pageSpan(Episode open) {
        List<SubEpisode> subEpisodes = open.analysis().subEpisodes();
        return new Span(
                subEpisodes.get(pageStart()).span().startSeconds(),
                subEpisodes.get(pageEnd() - 1).span().endSeconds());
    }

    /** Returns the stretches of the open episode that have been on screen since it was opened. */
    public List<Span> seen(Episode open) {
        double page = STRIPS_PER_PAGE * Span.SUB_EPISODE_SECONDS;
        return SpanSet.of(
                        pagesSeen.stream()
                                .map(first -> new Span(
                                        first * Span.SUB_EPISODE_SECONDS,
                                        first + STRIPS_PER_PAGE
                                                        >= open.summary().subEpisodes()
                                                ? open.summary().durationSeconds()
                                                : first * Span.SUB_EPISODE_SECONDS + page)),
                        1e-6)
                .spans();
    }

    private void noteSeen() {
        if (traced.get().isPresent()) {
            pagesSeen.add(pageStart());
        }
    }

    /** Returns the time span of the selected strip. */
    public Span selectedSpan(Episode open) {
        return open.analysis().subEpisodes().get(selected.get()).span();
    }

    public void open(long episodeId) {
        open(episodeId, -1);
    }

    /** Opens an episode at the given strip. A negative ordinal selects the strip that most needs a look. */
    public void open(long episodeId, int ordinal) {
        leave(() -> {
            refiltered = false;
            load(episodeId, ordinal);
        });
    }

    /** Moves the given number of lines down the worklist, or up if it is negative, and opens that episode. */
    public void step(int lines) {
        inTurn(() -> {
            List<EpisodeSummary> listed = worklist.page().get().episodes();
            int index = episode.get().map(open -> worklist.indexOf(open.id())).orElse(-1);
            int target = index < 0 ? 0 : index + lines;
            if (target >= 0 && target < listed.size()) {
                open(listed.get(target).id());
            }
        });
    }

    public void select(int ordinal) {
        withEpisode(open -> selectNow(open, ordinal));
    }

    public void moveSelection(int strips) {
        withEpisode(open -> selectNow(open, selected.get() + strips));
    }

    /** Moves the given number of minutes forward, or back if it is negative, within the recording. */
    public void turnPage(int pages) {
        withEpisode(open -> {
            int start = pageStart() + pages * STRIPS_PER_PAGE;
            if (start >= 0 && start < open.analysis().subEpisodes().size()) {
                selected.set(start);
            }
        });
    }

    public void selectTime(double seconds) {
        select((int) (seconds / Span.SUB_EPISODE_SECONDS));
    }

    /**
     * Selects the next strip that shows anything but a confident normal rhythm at an ordinary rate, wrapping round at
     * the end.
     */
    public void selectNextFinding() {
        withEpisode(open -> {
            int count = open.analysis().subEpisodes().size();
            SubEpisodePriorities priorities = new SubEpisodePriorities(open);
            IntStream.rangeClosed(1, count)
                    .map(step -> (selected.get() + step) % count)
                    .filter(i -> !isBlind() && priorities.on(i) != Priority.NOTHING)
                    .findFirst()
                    .ifPresentOrElse(selected::set, () -> say("No other finding in this recording"));
        });
    }

    public void saveNote() {
        inTurn(() -> saveNoteThen(() -> {}));
    }

    /**
     * Saves the note, then runs the next step. If the note cannot be saved, the user is told and the step does not run.
     */
    void saveNoteThen(Runnable next) {
        Episode open = episode.get().orElse(null);
        String draft = noteDraft.get().strip();
        if (open == null || draft.equals(open.note())) {
            next.run();
        } else if (open.summary().isSignedOff()) {
            noteDraft.set(open.note());
            turns.dropWaiting();
            session.shell()
                    .notices()
                    .error(open.summary().name()
                            + " was signed off before your note was saved. Reopen it to write the note again: “" + draft
                            + "”");
        } else {
            save(open, () -> session.workspace().decisions().setNote(open.id(), open.note(), draft), next);
        }
    }

    /** Opens the next episode to review, once this one is signed off, countersigned or sent back. */
    public void moveOnFrom(long signedId) {
        Optional<EpisodeSummary> next = worklist.nextToReview(signedId);
        worklist.finished(signedId);
        if (next.isPresent()) {
            load(next.get().id(), -1);
        } else {
            show(Optional.empty());
            turns.proceed();
            worklist.reload();
        }
    }

    /** Opens the next episode to review, once these are signed off together. */
    public void moveOnFrom(List<Long> signedIds) {
        signedIds.forEach(worklist::finished);
        moveOnFrom(signedIds.get(0));
    }

    /** Opens the worklist's first episode if none of the listed ones is open. */
    private void followWorklist() {
        Episode open = episode.get().orElse(null);
        Optional<Long> first =
                worklist.page().get().episodes().stream().findFirst().map(EpisodeSummary::id);
        boolean leftOut = open != null && refiltered && worklist.indexOf(open.id()) < 0;
        // If the note cannot be saved the episode stays, and no key may decide about it until it is listed or opened
        // again.
        refiltered = leftOut;
        if (open == null || leftOut) {
            first.ifPresentOrElse(this::open, () -> leave(() -> show(Optional.empty())));
            openedUnasked = Instant.now();
        } else if (Instant.now().isBefore(openedUnasked.plus(GLANCE))
                && noteDraft.get().equals(open.note())) {
            first.filter(top -> top != open.id()).ifPresent(top -> {
                load(top, -1);
                replacedUnasked = Instant.MAX;
            });
        }
    }

    /** Saves a decision, shows the episode as it then stands, and goes on. */
    void save(Episode open, Tasks.Work<Action> decision, Runnable onShown) {
        turns.hold();
        session.act(decision, action -> readBack(open, onShown), this::giveUp);
    }

    private void readBack(Episode open, Runnable onShown) {
        turns.hold();
        session.tasks()
                .queue(
                        () -> episodes().refresh(open),
                        fresh -> {
                            show(Optional.of(fresh));
                            turns.proceed(onShown);
                        },
                        this::failed);
    }

    private void load(long episodeId, int ordinal) {
        turns.holdToLeave();
        replacedUnasked = Instant.MIN;
        worklist.page().get().episodes().stream()
                .filter(listed -> listed.id() == episodeId && listed.durationSeconds() > SLOW_TO_OPEN_SECONDS)
                .findAny()
                .ifPresent(listed -> say("Opening " + Words.duration(listed.durationSeconds()) + " of signal…"));
        session.tasks()
                .queue(
                        () -> {
                            Episode known = readAhead;
                            return known != null && known.id() == episodeId
                                    ? episodes().refresh(known)
                                    : episodes().load(episodeId);
                        },
                        loaded -> {
                            int wanted = ordinal >= 0 ? ordinal : firstToLookAt(loaded);
                            // The selection must be valid for whichever episode a listener sees.
                            boolean inBoth = wanted < loaded.summary().subEpisodes()
                                    && episode.get()
                                            .filter(open ->
                                                    wanted >= open.summary().subEpisodes())
                                            .isEmpty();
                            selected.set(inBoth ? wanted : 0);
                            noteDraft.set(loaded.note());
                            show(Optional.of(loaded));
                            selectNow(loaded, wanted);
                            pagesSeen.clear();
                            noteSeen();
                            worklist.opened(episodeId);
                            onceDrawn.execute(() -> {
                                replacedUnasked = replacedUnasked.equals(Instant.MAX) ? Instant.now() : replacedUnasked;
                                turns.proceed();
                            });
                        },
                        this::failed);
    }

    /** Reads the episode that a sign-off would open. It is checked against the workspace again before it is shown. */
    public void readAhead() {
        episode.get()
                .flatMap(open -> worklist.nextToReview(open.id()))
                .filter(next -> next.durationSeconds() <= LONGEST_READ_AHEAD_SECONDS)
                .ifPresent(next -> session.tasks()
                        .fetch(
                                () -> episodes().load(next.id()),
                                loaded -> readAhead = loaded,
                                problem -> readAhead = null));
    }

    private int firstToLookAt(Episode loaded) {
        return session.blind().get() || loaded.summary().isMasked() ? 0 : loaded.tellingOrdinal();
    }

    private void refresh() {
        Episode known = episode.get().orElse(null);
        changedMeanwhile = refreshing;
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
                            if (changedMeanwhile) {
                                refresh();
                            }
                        },
                        problem -> refreshing = false);
    }

    private void show(Optional<Episode> loaded) {
        masked = loaded.filter(open -> open.summary().isMasked()).isPresent();
        Optional<Episode> visible = loaded.map(open ->
                session.blind().get() ? open.seenBlindBy(session.reviewer().get()) : open);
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
            // Each listener must find the strips that it asks for, whichever of the two it hears from.
            Optional<Episode> withTrace =
                    visible.filter(open -> open.recording().hasTrace());
            traced.set(withTrace.isEmpty() ? withTrace : traced.get());
            episode.set(visible);
            traced.set(withTrace);
        }
        session.announceOpen(visible.map(Episode::id).orElse(null));
    }

    /** Selects what an undo or a redo has changed, so that the next key acts on it. */
    private void showRetraced(Action action) {
        if (action.episodeIds().size() != 1) {
            return;
        }
        long id = action.episodeIds().get(0);
        int ordinal = action.labelled().size() == 1 ? action.labelled().get(0).ordinal() : -1;
        inTurn(() -> episode.get()
                .filter(open -> open.id() == id)
                .ifPresentOrElse(
                        open -> readBack(open, () -> selectNow(open, ordinal < 0 ? selected.get() : ordinal)),
                        () -> open(id, ordinal)));
    }

    private void selectNow(Episode open, int ordinal) {
        selected.set(Math.max(0, Math.min(open.analysis().subEpisodes().size() - 1, ordinal)));
    }

    /** Queues a step on the open episode. The step is dropped if another episode is open by the time it would run. */
    void withEpisode(Consumer<Episode> step) {
        long meant = episode.get().map(Episode::id).orElse(-1L);
        openedUnasked = Instant.MIN;
        turns.takeOnStrips(
                () -> episode.get().filter(open -> open.id() == meant).ifPresent(step));
    }

    /**
     * As {@link #withEpisode}, for a step that decides something. It is dropped unless the open episode is also the one
     * that the worklist has selected, and has been on screen long enough to be meant.
     */
    public void decide(Consumer<Episode> step) {
        withEpisode(open -> {
            if (refiltered || !worklist.isCurrent()) {
                turns.dropWaiting();
                say("The worklist is changing, so that key decided nothing");
            } else if (Instant.now().minus(REACTION).isBefore(replacedUnasked)) {
                say("A more urgent episode has just opened, so that key decided nothing");
            } else {
                step.accept(open);
            }
        });
    }

    /** As {@link #decide}, for the answer to a dialog that was opened on an episode. */
    public void decide(Episode seen, Consumer<Episode> step) {
        decide(open -> {
            if (open.id() == seen.id()) {
                step.accept(open);
            } else {
                say(seen.summary().name() + " is no longer open, so nothing was decided");
            }
        });
    }

    /** As {@link #decide}, for a step that needs strips. */
    public void withTrace(Consumer<Episode> step) {
        decide(open -> {
            if (open.recording().hasTrace()) {
                step.accept(open);
            } else {
                say("This episode has no trace. It takes a verdict, a note and a sign-off");
            }
        });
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
        replacedUnasked = Instant.MIN;
        session.shell().notices().error(problem);
        giveUp();
    }

    void giveUp() {
        turns.giveUp();
        refresh();
    }

    /** Whether the open episode is shown without opinion or suggestions, in blind mode or for the blind check. */
    public boolean isBlind() {
        return masked || session.blind().get();
    }

    private void say(String remark) {
        session.shell().notices().say(remark);
    }

    private Episodes episodes() {
        return session.workspace().episodes();
    }
}
