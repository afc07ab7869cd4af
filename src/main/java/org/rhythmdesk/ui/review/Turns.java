package org.rhythmdesk.ui.review;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Makes a reviewer's keys take turns with the disk. A key typed ahead waits until the last step's result is on screen,
 * and is dropped if that step fails or takes the strips away: it was meant for what was there.
 */
final class Turns {
    private final Deque<Runnable> waiting = new ArrayDeque<>();
    private boolean busy;
    private boolean leaving;

    boolean isBusy() {
        return busy;
    }

    /** Whether the strips on screen are about to be replaced. */
    boolean isLeaving() {
        return leaving;
    }

    void take(Runnable step) {
        if (busy) {
            waiting.add(step);
        } else {
            step.run();
        }
    }

    /** Steps wait from now until {@link #proceed}. */
    void hold() {
        busy = true;
    }

    void holdToLeave() {
        busy = true;
        leaving = true;
    }

    void dropWaiting() {
        waiting.clear();
    }

    /** Runs {@code first} and then the waiting steps, until one of them holds again. */
    void proceed(Runnable first) {
        busy = false;
        leaving = false;
        first.run();
        while (!busy && !waiting.isEmpty()) {
            waiting.remove().run();
        }
    }

    void proceed() {
        proceed(() -> {});
    }
}
