package org.rhythmdesk.task;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** Works through many inputs on every core, and hands the results over in order, a few at a time. */
public final class Batch {
    private static final int AHEAD_PER_THREAD = 4;

    /** Work on one input, which may refuse it. */
    @FunctionalInterface
    public interface Work<I, R> {
        R apply(I input) throws UserException;
    }

    private Batch() {}

    /** A refused input does not stop the rest. Both consumers are called on the caller's thread. */
    public static <I, R> void run(
            List<I> inputs,
            Work<I, R> work,
            BiConsumer<I, R> done,
            BiConsumer<I, UserException> refused,
            Progress progress) {
        int threads = Runtime.getRuntime().availableProcessors();
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            Deque<Future<R>> running = new ArrayDeque<>();
            for (int next = 0, started = 0; next < inputs.size(); next++) {
                for (; started < inputs.size() && running.size() < AHEAD_PER_THREAD * threads; started++) {
                    I input = inputs.get(started);
                    running.add(pool.submit(() -> work.apply(input)));
                }
                try {
                    done.accept(inputs.get(next), running.remove().get());
                } catch (ExecutionException e) {
                    refused.accept(inputs.get(next), explained(inputs.get(next), e));
                }
                progress.report((next + 1.0) / inputs.size(), (next + 1) + " of " + inputs.size());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } finally {
            pool.shutdownNow();
        }
    }

    /** The results of the inputs that were not refused. */
    public static <I, R> List<R> collect(
            List<I> inputs, Work<I, R> work, Consumer<UserException> refused, Progress progress) {
        List<R> results = new ArrayList<>();
        run(
                inputs,
                work,
                (input, result) -> results.add(result),
                (input, failure) -> refused.accept(failure),
                progress);
        return results;
    }

    private static UserException explained(Object input, ExecutionException failure) {
        if (failure.getCause() instanceof UserException known) {
            return known;
        }
        LoggerFactory.getLogger(Batch.class).error("One input of a batch failed", failure);
        return new UserException(
                input
                        + (failure.getCause() instanceof OutOfMemoryError
                                ? ": it does not fit in this computer's memory; split it"
                                : ": RhythmDesk failed on it unexpectedly; the log has the details"),
                failure);
    }
}
