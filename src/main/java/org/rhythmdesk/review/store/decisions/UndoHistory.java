package org.rhythmdesk.review.store.decisions;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.rhythmdesk.task.UserException;

/** One reviewer's steps in one window. Use it from one thread at a time. */
public final class UndoHistory {
    private static final int DEPTH = 200;

    private final Decisions decisions;
    private final Deque<Action> done = new ArrayDeque<>();
    private final Deque<Action> undone = new ArrayDeque<>();

    public UndoHistory(Decisions decisions) {
        this.decisions = decisions;
    }

    public Action record(Action action) {
        if (!action.isEmpty()) {
            done.push(action);
            undone.clear();
            if (done.size() > DEPTH) {
                done.removeLast();
            }
        }
        return action;
    }

    /** The action that was undone, if there was one. If undoing fails, it stays next in line. */
    public Optional<Action> undo() throws UserException {
        if (done.isEmpty()) {
            return Optional.empty();
        }
        decisions.undo(done.element());
        undone.push(done.pop());
        return Optional.of(undone.element());
    }

    public Optional<Action> redo() throws UserException {
        if (undone.isEmpty()) {
            return Optional.empty();
        }
        decisions.redo(undone.element());
        done.push(undone.pop());
        return Optional.of(done.element());
    }

    public void clear() {
        done.clear();
        undone.clear();
    }
}
