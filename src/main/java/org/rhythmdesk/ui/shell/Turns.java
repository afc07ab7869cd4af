package org.rhythmdesk.ui.shell;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Makes a reviewer's keys take turns with the disk. A key typed ahead waits until the last step's result is on screen,
 * and is dropped if that step fails or takes the strips away: it was meant for what was there.
 */
public final class Turns {
    private final Deque<Runnable> waiting = new ArrayDeque<>();
    private @Nullable Runnable idleStep;
    private boolean busy;
    private boolean leaving;

    public boolean isBusy() {
        return busy;
    }

    /** For a step that concerns the strips on screen: while they are being replaced, it is dropped. */
    public void takeOnStrips(Runnable step) {
        if (!leaving) {
            take(step);
        }
    }

    public void take(Runnable step) {
        if (busy) {
            waiting.add(step);
        } else {
            step.run();
        }
    }

    /** Steps wait from now until {@link #proceed}. */
    public void hold() {
        busy = true;
    }

    public void holdToLeave() {
        busy = true;
        leaving = true;
    }

    public void dropWaiting() {
        waiting.clear();
    }

    /** Runs {@code first} and then the waiting steps, until one of them holds again. */
    public void proceed(Runnable first) {
        busy = false;
        leaving = false;
        first.run();
        while (!busy && !waiting.isEmpty()) {
            waiting.remove().run();
        }
        Runnable step = idleStep;
        if (!busy && step != null) {
            idleStep = null;
            step.run();
        }
    }

    /** For a step that no key asked for: it runs once nothing else waits, is never dropped, and replaces an earlier one. */
    public void whenIdle(Runnable step) {
        idleStep = busy ? step : null;
        if (!busy) {
            step.run();
        }
    }

    /** After a step that failed. */
    public void giveUp() {
        dropWaiting();
        proceed();
    }

    public void proceed() {
        proceed(() -> {});
    }
}
