package org.rhythmdesk.ui.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.LongProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyLongProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleLongProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.decisions.UndoHistory;

/** The open workspace as the views share it: undo, blind mode, and word of every change, whoever made it. */
public final class Session {
    private final Shell shell;
    private final Desk desk;
    private final UndoHistory history;
    private final String windowId = UUID.randomUUID().toString();
    private final LongProperty revision = new SimpleLongProperty(-1);
    private final BooleanProperty blind = new SimpleBooleanProperty();
    private final BooleanProperty connected = new SimpleBooleanProperty(true);
    private final BooleanProperty physician = new SimpleBooleanProperty();
    private final StringProperty reviewer;
    private final ObjectProperty<Map<Long, List<String>>> others = new SimpleObjectProperty<>(Map.of());
    private final List<Consumer<Action>> undoListeners = new ArrayList<>();
    private volatile @Nullable Long openEpisode;
    private boolean polling;
    private String outage = "";
    /** What the last look found, or null before the first. */
    private @Nullable News known;

    private record News(
            long revision,
            Optional<AuditTrail.Entry> lastRestore,
            Optional<String> announcement,
            Map<Long, List<String>> others) {}

    public Session(Shell shell, Desk desk) {
        this.shell = shell;
        this.desk = desk;
        history = new UndoHistory(desk.workspace().decisions());
        reviewer =
                new SimpleStringProperty(desk.hasReviewer() ? desk.workspace().reviewer() : "");
        blind.set(desk.settings().flag("blind"));
        blind.subscribe(on -> desk.settings().set("blind", on));
        tasks().fetch(() -> workspace().team().ownRoles().contains(Role.PHYSICIAN), physician::set);
    }

    public Shell shell() {
        return shell;
    }

    public Tasks tasks() {
        return shell.tasks();
    }

    public Desk desk() {
        return desk;
    }

    public Workspace workspace() {
        return desk.workspace();
    }

    /** Changes whenever the workspace has. */
    public ReadOnlyLongProperty revision() {
        return revision;
    }

    /** While true, no view shows a suggestion, an opinion or another reviewer's label. */
    public BooleanProperty blind() {
        return blind;
    }

    public ReadOnlyBooleanProperty connected() {
        return connected;
    }

    /** Whether the user may countersign. On a local workspace, everyone may. */
    public ReadOnlyBooleanProperty physician() {
        return physician;
    }

    /** Who is reviewing. It is empty until someone has given a name. */
    public ReadOnlyStringProperty reviewer() {
        return reviewer;
    }

    /** The other reviewers who have an episode open, by episode. */
    public ReadOnlyObjectProperty<Map<Long, List<String>>> others() {
        return others;
    }

    public void announceOpen(@Nullable Long episodeId) {
        openEpisode = episodeId;
    }

    /** Saves a decision in its turn, and calls back only once it is on disk. */
    public void act(Tasks.Work<Action> decision, Consumer<Action> onSaved, Runnable onFailure) {
        actUnannounced(decision, onSaved.andThen(action -> poll()), onFailure);
    }

    /**
     * As {@link #act}, but leaves it to the window's next regular look to announce the change. Reloading the worklist at
     * once would take the processor from the drawing of the next episode.
     */
    public void actUnannounced(Tasks.Work<Action> decision, Consumer<Action> onSaved, Runnable onFailure) {
        withName(
                () -> tasks().queue(() -> history.record(decision.run()), onSaved, problem -> {
                    shell.notices().error(problem);
                    onFailure.run();
                    poll();
                }),
                onFailure);
    }

    /** Runs a step that goes into the record under the reviewer's name, and first asks for that name if there is none. */
    public void withName(Runnable step, Runnable onDeclined) {
        if (reviewer.get().isEmpty()) {
            askName(
                    "Who is reviewing?",
                    "This name goes with every decision from now on.",
                    name -> true,
                    step,
                    onDeclined);
        } else {
            step.run();
        }
    }

    /** Asks for a name and makes that person the reviewer. One reviewer must not undo another's steps, so those are forgotten. */
    public void askName(String title, String why, Predicate<String> acceptable, Runnable onNamed, Runnable onDeclined) {
        shell.dialogs()
                .ask(
                        title,
                        why,
                        "",
                        "Continue",
                        name -> !name.isEmpty() && acceptable.test(name),
                        name -> tasks().queue(
                                        () -> {
                                            desk.switchReviewer(name);
                                            history.clear();
                                            return workspace().reviewer();
                                        },
                                        switched -> {
                                            reviewer.set(switched);
                                            onNamed.run();
                                        },
                                        problem -> {
                                            shell.notices().error(problem);
                                            onDeclined.run();
                                        }),
                        onDeclined);
    }

    /** Waits for the keys typed before it, and holds back those typed after. */
    public void undo(Turns turns) {
        retrace(turns, history::undo, "Undone: ", "Nothing to undo");
    }

    public void redo(Turns turns) {
        retrace(turns, history::redo, "Redone: ", "Nothing to redo");
    }

    /** Hears of each undo and redo, to show what it changed. */
    public void onRetraced(Consumer<Action> listener) {
        undoListeners.add(listener);
    }

    /** Forgets the undo steps, after a change that they cannot lead back across. */
    public void forgetHistory() {
        tasks().queue(
                        () -> {
                            history.clear();
                            return history;
                        },
                        cleared -> poll());
    }

    /** Looks for changes by anyone. The window calls it every second. */
    public void poll() {
        if (polling) {
            return;
        }
        polling = true;
        tasks().fetch(
                        () -> new News(
                                workspace().revision(),
                                workspace().audit().lastRestore(),
                                workspace().announcements().current(),
                                workspace().isShared()
                                        ? workspace().presence().announce(windowId, openEpisode)
                                        : Map.<Long, List<String>>of()),
                        news -> {
                            polling = false;
                            if (!connected.get()) {
                                connected.set(true);
                                // A later banner, about a change that was not saved, stays.
                                if (shell.notices().problem().get().equals(outage)) {
                                    shell.notices().error("");
                                }
                                shell.notices().say("The workspace is reachable again");
                            }
                            if (known != null && !known.lastRestore.equals(news.lastRestore)) {
                                news.lastRestore.ifPresent(this::announceRestore);
                            }
                            if (known == null || !known.announcement.equals(news.announcement)) {
                                news.announcement.ifPresent(shell.notices()::error);
                            }
                            known = news;
                            revision.set(news.revision);
                            if (!news.others.equals(others.get())) {
                                others.set(news.others);
                            }
                        },
                        problem -> {
                            polling = false;
                            if (connected.get()) {
                                connected.set(false);
                                outage = problem;
                                shell.notices().error(problem);
                            }
                        });
    }

    private void announceRestore(AuditTrail.Entry restore) {
        forgetHistory();
        shell.notices()
                .error(
                        restore.reviewer()
                                + " has replaced this workspace's contents with a backup. Decisions made since that backup are undone; the audit trail still lists them.");
    }

    private void retrace(Turns turns, Tasks.Work<Optional<Action>> step, String prefix, String otherwise) {
        turns.take(() -> {
            turns.hold();
            tasks().queue(
                            step,
                            action -> {
                                shell.notices()
                                        .say(action.map(done ->
                                                        prefix + done.title().toLowerCase(Locale.ROOT))
                                                .orElse(otherwise));
                                turns.proceed(() -> action.ifPresent(
                                        done -> undoListeners.forEach(listener -> listener.accept(done))));
                                poll();
                            },
                            problem -> {
                                shell.notices().error(problem);
                                turns.giveUp();
                            });
        });
    }
}
