package org.rhythmdesk.ui.shell;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Fetches something anew on request, one fetch at a time; requests made meanwhile come to one more. */
public final class Reload<T> implements Runnable {
    private final Shell shell;
    private final Supplier<Tasks.Work<T>> work;
    private final Consumer<T> onLoaded;
    private BooleanSupplier possible = () -> true;
    private boolean running;
    private boolean wantedAgain;

    /** {@code work} is asked on the UI thread, so that it can read the screen's state for the fetch that it returns. */
    public Reload(Shell shell, Supplier<Tasks.Work<T>> work, Consumer<T> onLoaded) {
        this.shell = shell;
        this.work = work;
        this.onLoaded = onLoaded;
    }

    /** Passes over requests while there is nothing to fetch. */
    public Reload<T> onlyIf(BooleanSupplier condition) {
        possible = condition;
        return this;
    }

    @Override
    public void run() {
        if (!possible.getAsBoolean()) {
            return;
        }
        if (running) {
            wantedAgain = true;
            return;
        }
        running = true;
        shell.tasks()
                .fetch(
                        work.get(),
                        result -> {
                            try {
                                onLoaded.accept(result);
                            } finally {
                                finish();
                            }
                        },
                        problem -> {
                            shell.notices().error(problem);
                            finish();
                        });
    }

    /** True while a result is being handed over that a later request has already overtaken. */
    public boolean isOvertaken() {
        return wantedAgain;
    }

    private void finish() {
        running = false;
        if (wantedAgain) {
            wantedAgain = false;
            run();
        }
    }
}
