package org.rhythmdesk.ui.shell;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyDoubleProperty;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.rhythmdesk.task.Progress;

/** Long work in progress. */
public final class Job implements Progress {
    private final String title;
    private final Executor ui;
    private final DoubleProperty fraction = new SimpleDoubleProperty(-1);
    private final StringProperty message = new SimpleStringProperty("");
    private final BooleanProperty running = new SimpleBooleanProperty(true);
    private final AtomicBoolean updatePending = new AtomicBoolean();
    private volatile double latestFraction;
    private volatile String latestMessage = "";
    private volatile boolean cancelled;

    Job(String title, Executor ui) {
        this.title = title;
        this.ui = ui;
    }

    @Override
    public void report(double done, String doing) {
        if (cancelled) {
            throw new CancellationException();
        }
        latestFraction = done;
        latestMessage = doing;
        if (updatePending.compareAndSet(false, true)) {
            ui.execute(() -> {
                updatePending.set(false);
                fraction.set(latestFraction);
                message.set(latestMessage);
            });
        }
    }

    /** Stops the work at its next report of progress. */
    public void cancel() {
        cancelled = true;
    }

    public String title() {
        return title;
    }

    public ReadOnlyDoubleProperty fraction() {
        return fraction;
    }

    public ReadOnlyStringProperty message() {
        return message;
    }

    /** False once the work has ended in any way. */
    public ReadOnlyBooleanProperty running() {
        return running;
    }

    void finish() {
        running.set(false);
    }
}
