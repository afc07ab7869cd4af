package org.rhythmdesk.ui.shell;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.rhythmdesk.task.Faults;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs work off the UI thread and hands results back on it. A test passes executors that run at once. */
public final class Tasks {
    private static final Logger LOG = LoggerFactory.getLogger(Tasks.class);

    private final Executor inOrder;
    private final Executor background;
    private final Executor ui;
    private final Notices notices;
    private final ObservableList<Job> jobs = FXCollections.observableArrayList();

    @FunctionalInterface
    public interface Work<T> {
        T run() throws UserException;
    }

    @FunctionalInterface
    public interface LongWork<T> {
        T run(Progress progress) throws UserException;
    }

    /** {@code inOrder} must run one task at a time, in the order given. */
    public Tasks(Executor inOrder, Executor background, Executor ui, Notices notices) {
        this.inOrder = inOrder;
        this.background = background;
        this.ui = ui;
        this.notices = notices;
    }

    /** Short work that must keep its order, such as decisions. A failure is shown to the user. */
    public <T> void queue(Work<T> work, Consumer<T> onDone) {
        queue(work, onDone, notices::error);
    }

    public <T> void queue(Work<T> work, Consumer<T> onDone, Consumer<String> onFailure) {
        inOrder.execute(() -> attempt(work, onDone, onFailure));
    }

    /** Short work that must not hold up the queue. */
    public <T> void fetch(Work<T> work, Consumer<T> onDone) {
        fetch(work, onDone, notices::error);
    }

    public <T> void fetch(Work<T> work, Consumer<T> onDone, Consumer<String> onFailure) {
        background.execute(() -> attempt(work, onDone, onFailure));
    }

    /** Long work, shown in the status bar with its progress and Cancel. */
    public <T> Job start(String title, LongWork<T> work, Consumer<T> onDone) {
        Job job = new Job(title, ui);
        jobs.add(job);
        background.execute(() -> {
            attempt(() -> work.run(job), onDone, notices::error);
            ui.execute(() -> {
                jobs.remove(job);
                job.finish();
            });
        });
        return job;
    }

    /** Puts a problem in the banner, from any thread. */
    public void warn(String problem) {
        ui.execute(() -> notices.error(problem));
    }

    public void onUiThread(Runnable update) {
        ui.execute(update);
    }

    public ObservableList<Job> jobs() {
        return jobs;
    }

    private <T> void attempt(Work<T> work, Consumer<T> onDone, Consumer<String> onFailure) {
        try {
            T result = work.run();
            ui.execute(() -> onDone.accept(result));
        } catch (CancellationException cancelled) {
            LOG.debug("A task was cancelled");
        } catch (UserException refused) {
            ui.execute(() -> onFailure.accept(String.valueOf(refused.getMessage())));
        } catch (RuntimeException | OutOfMemoryError | LinkageError fault) {
            LOG.error("A task failed", Faults.withoutMessages(fault));
            ui.execute(() -> onFailure.accept(Faults.describe(fault)));
        }
    }
}
