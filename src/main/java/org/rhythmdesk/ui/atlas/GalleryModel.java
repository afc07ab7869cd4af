package org.rhythmdesk.ui.atlas;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.collections.FXCollections;
import javafx.collections.ObservableSet;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.review.Decision;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Turns;

/** One page of the selection, its ticks, and the labelling of what is ticked. */
final class GalleryModel {
    /** The page's strips, once they have been read. */
    final ObjectProperty<List<Card>> cards = new SimpleObjectProperty<>(List.of());

    final ObservableSet<Integer> unticked = FXCollections.observableSet(new HashSet<>());
    final IntegerProperty focused = new SimpleIntegerProperty();

    final Turns turns = new Turns();

    private final AtlasModel atlas;
    private final Session session;
    private final BulkLabelling bulk;
    private final Set<Integer> done = new HashSet<>();
    private int start;
    private int pageSize = 8;
    private int requests;

    /** @param index the strip's index among the map's points */
    record Card(int index, SubEpisodeKey key, Lead lead, List<Decision> decisions) {}

    GalleryModel(AtlasModel atlas, Session session) {
        this.atlas = atlas;
        this.session = session;
        bulk = new BulkLabelling(atlas, session, turns, this::act);
        atlas.selection.subscribe((before, after) -> {
            unticked.clear();
            done.clear();
            cards.set(List.of());
            showFrom(0);
        });
        session.onRetraced(this::retraced);
    }

    int start() {
        return start;
    }

    void setPageSize(int size) {
        if (size != pageSize) {
            pageSize = size;
            showFrom(start);
        }
    }

    /** Turns the page. Past the end of the teaching queue, it learns from the new labels and fills the queue again. */
    void turnPage(int pages) {
        turns.take(() -> turnPageNow(pages));
    }

    private void turnPageNow(int pages) {
        int target = Math.max(0, start + pages * pageSize);
        if (target < indices().length) {
            showFrom(target);
        } else if (atlas.selection.get().queue() == Queue.TEACHING) {
            atlas.selection.set(Selection.NONE);
            atlas.openQueue(Queue.TEACHING);
        }
    }

    void moveFocus(int steps) {
        turns.takeOnStrips(() -> moveFocusNow(steps));
    }

    private void moveFocusNow(int steps) {
        focused.set(Math.max(0, Math.min(cards.get().size() - 1, focused.get() + steps)));
    }

    Optional<Card> focusedCard() {
        return focused.get() < cards.get().size() ? Optional.of(cards.get().get(focused.get())) : Optional.empty();
    }

    void toggleFocused() {
        turns.takeOnStrips(() -> focusedCard().ifPresent(card -> toggle(card.index)));
    }

    void toggle(int index) {
        if (!unticked.remove(index)) {
            unticked.add(index);
        }
    }

    /** Ticks the whole page, or clears it if it is all ticked. */
    void toggleAll() {
        turns.takeOnStrips(() -> {
            List<Integer> page = cards.get().stream().map(Card::index).toList();
            if (!unticked.removeAll(page)) {
                unticked.addAll(page);
            }
        });
    }

    /** Labels the ticked strips of the page. Those left over are then ticked for the next label; with none left, the page turns. */
    void labelPage(Label label) {
        turns.takeOnStrips(() -> labelPageNow(label));
    }

    private void labelPageNow(Label label) {
        List<Integer> ticked = cards.get().stream()
                .map(Card::index)
                .filter(index -> !unticked.contains(index))
                .toList();
        bulk.label(ticked, label, false, cards.get().size(), () -> {
            done.addAll(ticked);
            cards.get().forEach(card -> {
                if (done.contains(card.index)) {
                    unticked.add(card.index);
                } else {
                    unticked.remove(card.index);
                }
            });
            turnIfDone();
        });
    }

    /** Labels every ticked strip of the selection, on this page or not. */
    void labelSelection(Label label) {
        turns.takeOnStrips(
                () -> bulk.label(tickedOfSelection(), label, true, cards.get().size(), () -> {}));
    }

    /**
     * Records an individual decision on the strip in focus. In the queue of conflicts, that decision settles the
     * conflict.
     */
    void labelFocused(Label label) {
        turns.takeOnStrips(() -> focusedCard().ifPresent(card -> {
            boolean settles = atlas.selection.get().queue() == Queue.CONFLICTS;
            act(
                    () -> settles
                            ? decisions().settle(card.key, label)
                            : decisions().label(Map.of(card.key, label)),
                    action -> {
                        done.add(card.index);
                        unticked.add(card.index);
                        moveFocusNow(1);
                        turnIfDone();
                    });
        }));
    }

    /** Takes back the reviewer's own labels of the strip in focus. */
    void clearFocused() {
        turns.takeOnStrips(() -> focusedCard()
                .ifPresent(card -> act(() -> decisions().clearLabel(card.key), action -> done.remove(card.index))));
    }

    /** Gives the selection's unlabelled strips, or the whole map's, their suggestion as a model's label. */
    void acceptSuggestions() {
        bulk.acceptSuggestions(tickedOfSelection());
    }

    private void act(Tasks.Work<Action> decision, Consumer<Action> onSaved) {
        int page = requests;
        turns.hold();
        session.act(
                decision,
                action -> {
                    // Another page may have been asked for meanwhile, and what follows a label is not meant for that
                    // one.
                    if (page == requests) {
                        turns.proceed(() -> onSaved.accept(action));
                    }
                },
                () -> {
                    if (page == requests) {
                        turns.giveUp();
                    }
                });
    }

    /** After an undo, ticks the affected strips again and focuses the first, because they still need a label. */
    private void retraced(Action action) {
        Set<SubEpisodeKey> changed = Set.copyOf(action.labelled());
        for (int place = cards.get().size() - 1; place >= 0; place--) {
            Card card = cards.get().get(place);
            if (changed.contains(card.key) && done.remove(card.index)) {
                unticked.remove(card.index);
                focused.set(place);
            }
        }
    }

    private void turnIfDone() {
        if (cards.get().stream().allMatch(card -> done.contains(card.index))) {
            turnPageNow(1);
        }
    }

    private List<Integer> tickedOfSelection() {
        return Arrays.stream(indices())
                .boxed()
                .filter(index -> !unticked.contains(index))
                .toList();
    }

    private void showFrom(int first) {
        start = first;
        AtlasModel.State state = atlas.state.get().orElse(null);
        int request = ++requests;
        if (state == null || indices().length == 0) {
            turns.giveUp();
            return;
        }
        Map<SubEpisodeKey, Integer> page = new LinkedHashMap<>();
        Arrays.stream(indices())
                .skip(first)
                .limit(pageSize)
                .forEach(index -> page.put(state.map().rows().get(index).key(), index));
        boolean conflicts = atlas.selection.get().queue() == Queue.CONFLICTS;
        // No key may label a page that has not been shown.
        turns.holdToLeave();
        turns.dropWaiting();
        session.tasks()
                .queue(
                        () -> {
                            Map<SubEpisodeKey, List<Decision>> decisions = conflicts
                                    ? session.workspace().subEpisodes().labelsByPeople()
                                    : Map.of();
                            return session.workspace().subEpisodes().strips(List.copyOf(page.keySet())).stream()
                                    .map(strip -> new Card(
                                            page.getOrDefault(strip.row().key(), 0),
                                            strip.row().key(),
                                            strip.lead(),
                                            decisions.getOrDefault(strip.row().key(), List.of())))
                                    .toList();
                        },
                        loaded -> {
                            if (request == requests) {
                                focused.set(0);
                                cards.set(loaded);
                                turns.proceed();
                            }
                        },
                        problem -> {
                            session.shell().notices().error(problem);
                            if (request == requests) {
                                cards.set(List.of());
                                turns.giveUp();
                            }
                        });
    }

    private int[] indices() {
        return atlas.selection.get().indices();
    }

    private Decisions decisions() {
        return session.workspace().decisions();
    }
}
