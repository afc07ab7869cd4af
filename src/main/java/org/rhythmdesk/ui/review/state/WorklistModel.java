package org.rhythmdesk.ui.review.state;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javafx.beans.Observable;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;

/** The worklist's filter and contents, and which episode comes next. */
public final class WorklistModel {
    public final ObjectProperty<WorklistFilter.Status> status =
            new SimpleObjectProperty<>(WorklistFilter.Status.TO_REVIEW);
    public final ObjectProperty<Optional<Trigger>> trigger = new SimpleObjectProperty<>(Optional.empty());
    public final ObjectProperty<WorklistFilter.Order> order = new SimpleObjectProperty<>();
    public final StringProperty search = new SimpleStringProperty("");

    private final Session session;
    private final ReadOnlyObjectWrapper<Worklist.Page> page = new ReadOnlyObjectWrapper<>(Worklist.Page.UNKNOWN);
    private final Reload<Worklist.Page> reload;
    private int limit = WorklistFilter.TO_REVIEW.limit();
    private boolean refiltered = true;
    private boolean settingFilter;
    private Consumer<Boolean> onLoaded = newFilter -> {};
    private Set<Long> passedOver = Set.of();

    WorklistModel(Session session) {
        this.session = session;
        order.set(session.desk().settings().choice("worklist.order", WorklistFilter.Order.URGENCY));
        order.subscribe(chosen -> session.desk().settings().set("worklist.order", chosen));
        reload = new Reload<>(
                        session.shell(),
                        () -> {
                            WorklistFilter filter = filter();
                            return () -> session.workspace().worklist().query(filter);
                        },
                        this::loaded)
                .onlyIf(() -> !settingFilter);
        for (Observable source : List.of(status, trigger, order, search, session.blind())) {
            source.addListener(changed -> {
                limit = WorklistFilter.TO_REVIEW.limit();
                refiltered = true;
                reload.run();
            });
        }
        session.revision().subscribe((before, after) -> reload.run());
    }

    public ReadOnlyObjectProperty<Worklist.Page> page() {
        return page.getReadOnlyProperty();
    }

    public WorklistFilter filter() {
        // In blind mode the list is in order of arrival, because the order of urgency would reveal the suggestions.
        WorklistFilter.Order shown = session.blind().get() ? WorklistFilter.Order.ARRIVAL : order.get();
        return new WorklistFilter(status.get(), trigger.get().orElse(null), search.get(), shown, limit);
    }

    /** Sets a listener that is called after each load, with whether the filter has changed. */
    void setOnLoaded(Consumer<Boolean> listener) {
        onLoaded = listener;
    }

    void reload() {
        reload.run();
    }

    public void clearFilter() {
        setFilter(new WorklistFilter(WorklistFilter.Status.TO_REVIEW, null, "", order.get(), limit));
    }

    /** Sets all of the filter's parts, with one reload for them all. */
    public void setFilter(WorklistFilter wanted) {
        settingFilter = true;
        status.set(wanted.status());
        trigger.set(Optional.ofNullable(wanted.trigger()));
        search.set(wanted.search());
        order.set(wanted.order());
        settingFilter = false;
        reload.run();
    }

    /** Whether the page was loaded with the filter as it is now. */
    boolean isCurrent() {
        return !refiltered;
    }

    public boolean isShowing(WorklistFilter wanted) {
        return !refiltered && filter().equals(wanted);
    }

    public void loadMore() {
        if (page.get().episodes().size() == limit && limit < page.get().matching()) {
            limit *= 2;
            reload.run();
        }
    }

    public int indexOf(long episodeId) {
        List<EpisodeSummary> episodes = page.get().episodes();
        return IntStream.range(0, episodes.size())
                .filter(i -> episodes.get(i).id() == episodeId)
                .findFirst()
                .orElse(-1);
    }

    /**
     * Remembers which episodes were listed above the one being opened, because the reviewer has chosen to skip those.
     */
    void opened(long episodeId) {
        passedOver = page.get().episodes().stream()
                .limit(Math.max(0, indexOf(episodeId)))
                .map(EpisodeSummary::id)
                .collect(Collectors.toSet());
    }

    /**
     * Picks the next episode down the list, unless a more urgent one has arrived meanwhile. Episodes that a colleague
     * has open are picked last.
     */
    Optional<EpisodeSummary> nextToReview(long afterId) {
        return page.get().episodes().stream()
                .filter(episode -> episode.id() != afterId && (isForPhysician() || !episode.isSignedOff()))
                .min(Comparator.comparing((EpisodeSummary episode) ->
                                session.others().get().containsKey(episode.id()))
                        .thenComparing(episode -> passedOver.contains(episode.id())));
    }

    public boolean isForPhysician() {
        return status.get() == WorklistFilter.Status.PHYSICIAN;
    }

    /** Takes a finished episode off the list at once, so that it cannot come up again before the list is reloaded. */
    void finished(long episodeId) {
        Worklist.Page old = page.get();
        int signed = status.get() == WorklistFilter.Status.TO_REVIEW ? 1 : 0;
        if ((signed == 1 || isForPhysician()) && indexOf(episodeId) >= 0) {
            page.set(new Worklist.Page(
                    old.episodes().stream()
                            .filter(episode -> episode.id() != episodeId)
                            .toList(),
                    old.matching() - 1,
                    old.open() - signed,
                    old.signedOffToday() + signed,
                    old.awaitingPhysician(),
                    old.toFollowUp(),
                    old.total()));
        }
    }

    private void loaded(Worklist.Page loaded) {
        boolean newFilter = refiltered && !reload.isOvertaken();
        refiltered &= !newFilter;
        page.set(loaded);
        onLoaded.accept(newFilter);
    }
}
