package org.rhythmdesk.ui.shell;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Makes a reviewer's keys take turns with the disk. A key typed ahead waits until the last step's result is on screen,
 * and is dropped if that step fails or takes the strips away: it was meant for what was there.
 */
public final class Turns {
    private final Deque<Runnable> waiting = new ArrayDeque<>();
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
