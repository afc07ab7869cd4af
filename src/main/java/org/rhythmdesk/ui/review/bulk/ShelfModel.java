package org.rhythmdesk.ui.review.bulk;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Session;

/** Several cards to a screen, to be ticked and decided together. No key acts on cards that have not been on screen. */
public abstract class ShelfModel {
    final Session session;
    final ObjectProperty<List<Card>> cards = new SimpleObjectProperty<>(List.of());
    final IntegerProperty selected = new SimpleIntegerProperty();
    final StringProperty title = new SimpleStringProperty("");
    final StringProperty progress = new SimpleStringProperty("");

    final StringProperty warning = new SimpleStringProperty("");

    /** Says exactly what {@link #finish} will record. It is empty if there is nothing to do. */
    final StringProperty finishTitle = new SimpleStringProperty("");

    /** What an empty shelf says. */
    final StringProperty whenEmpty = new SimpleStringProperty("");

    /** How many cards fit on the screen. */
    int room = 2;

    Executor onceDrawn = Runnable::run;

    private final Consumer<Card> onOpen;
    private Instant changedUnasked = Instant.MIN;
    private boolean open;

    /** While true, what is on screen is about to be replaced. */
    private boolean waiting;

    private int waits;

    ShelfModel(Session session, Consumer<Card> onOpen) {
        this.session = session;
        this.onOpen = onOpen;
    }

    /** Stops following the workspace, once the shelf has left the screen. */
    public void close() {
        open = false;
    }

    /** Returns the keys and menu entries. */
    public abstract List<Command> commands();

    /** Returns the line that says how the shelf is worked. */
    abstract String advice();

    /** Decides the ticked cards, or goes on to those that have not been seen. */
    abstract void decide();

    /** Hears that a card's tick has changed, and renews {@link #finishTitle}. */
    abstract void ticked(Card card);

    final void finish() {
        whenSeen(this::decide);
    }

    /** Runs a step that decides the cards, unless the key cannot have been meant for these. */
    final void whenSeen(Runnable step) {
        if (waiting || cards.get().isEmpty()) {
            return;
        }
        if (Instant.now().isBefore(changedUnasked.plus(ReviewModel.REACTION))) {
            session.shell().notices().say("These have just changed. Look at them again");
        } else {
            step.run();
        }
    }

    final void select(int place) {
        selected.set(Math.max(0, Math.min(cards.get().size() - 1, place)));
    }

    final void toggle(int place) {
        select(place);
        withSelected(card -> {
            if (card.tickable()) {
                cards.set(cards.get().stream()
                        .map(one -> one.showsSameAs(card) ? one.toggled() : one)
                        .toList());
                ticked(card.toggled());
            }
        });
    }

    final void openSelected() {
        withSelected(onOpen);
    }

    final void withSelected(Consumer<Card> action) {
        if (!waiting && !cards.get().isEmpty()) {
            action.accept(cards.get().get(selected.get()));
        }
    }

    final boolean isOpen() {
        return open;
    }

    final boolean isWaiting() {
        return waiting;
    }

    /** Ignores keys from now until the next cards are on screen. */
    final void await() {
        open = true;
        waiting = true;
        waits++;
    }

    final void show(List<Card> shown) {
        List<Card> before = cards.get();
        if (shown.size() != before.size()
                || IntStream.range(0, shown.size()).anyMatch(i -> !shown.get(i).showsSameAs(before.get(i)))) {
            changedUnasked = waiting ? Instant.MIN : Instant.now();
        }
        cards.set(shown);
        select(selected.get());
        int answered = waits;
        onceDrawn.execute(() -> waiting &= waits != answered);
    }

    /** Returns the commands that every shelf has. */
    final List<Command> commands(String menu, String finishing) {
        return new ArrayList<>(List.of(
                Command.of(menu, finishing, this::finish, "Shift+Enter"),
                Command.of(menu, "Tick or untick", () -> toggle(selected.get()), "Space"),
                Command.of(menu, "Open the selected one", this::openSelected, "Enter"),
                Command.of(menu, "Select the next", () -> select(selected.get() + 1), "Down")
                        .repeating(),
                Command.of(menu, "Select the previous", () -> select(selected.get() - 1), "Up")
                        .repeating()));
    }
}
