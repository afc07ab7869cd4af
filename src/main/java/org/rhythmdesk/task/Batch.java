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

/** Works through many inputs on every core, and hands the results over in order, a few at a time. */
public final class Batch {
    private static final System.Logger LOG = System.getLogger(Batch.class.getName());
    private static final int AHEAD_PER_THREAD = 4;

    /** Work on one input, which may refuse it. */
    @FunctionalInterface
    public interface Work<I, R> {
        R apply(I input) throws UserException;
    }

    private Batch() {}

    private static <I, R> R timed(Work<I, R> work, I input, int number) throws UserException {
        long start = System.nanoTime();
        try {
            R result = work.apply(input);
            LOG.log(
                    System.Logger.Level.DEBUG,
                    "Input {0} took {1} ms",
                    number,
                    (System.nanoTime() - start) / 1_000_000);
            return result;
        } catch (UserException refusal) {
            LOG.log(System.Logger.Level.DEBUG, "Input " + number + " was refused", Faults.withoutMessages(refusal));
            throw refusal;
        }
    }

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
                    int number = started + 1;
                    running.add(pool.submit(() -> timed(work, input, number)));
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
        LOG.log(System.Logger.Level.ERROR, "One input of a batch failed", failure);
        return new UserException(
                input
                        + (failure.getCause() instanceof OutOfMemoryError
                                ? ": it does not fit in this computer's memory; split it"
                                : ": RhythmDesk failed on it unexpectedly; the log has the details"),
                failure);
    }
}
