package org.rhythmdesk.benchmark;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.task.UserException;

/** How long something took, over several runs. */
public record Timing(
        String name, double medianMilliseconds, double lowMilliseconds, double highMilliseconds, int runs) {
    /** What is timed. It returns its result, so that the compiler cannot drop the work. */
    @FunctionalInterface
    public interface Work<I> {
        Object run(I input) throws UserException;
    }

    /** Cycles through the inputs until the warm-up time has passed, then times each input once. */
    public static <I> Timing of(String name, List<I> inputs, double warmUpSeconds, Work<I> work) throws UserException {
        long warm = System.nanoTime() + (long) (warmUpSeconds * 1e9);
        for (int i = 0; System.nanoTime() < warm; i++) {
            Objects.requireNonNull(work.run(inputs.get(i % inputs.size())));
        }
        double[] milliseconds = new double[inputs.size()];
        for (int i = 0; i < milliseconds.length; i++) {
            long start = System.nanoTime();
            Objects.requireNonNull(work.run(inputs.get(i)));
            milliseconds[i] = (System.nanoTime() - start) / 1e6;
        }
        return new Timing(
                name,
                Sample.of(milliseconds).median(),
                Sample.of(milliseconds).quantile(0.05),
                Sample.of(milliseconds).quantile(0.95),
                inputs.size());
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%-44s %10.2f ms  (5-95 %%: %.2f-%.2f, %d runs)",
                name,
                medianMilliseconds,
                lowMilliseconds,
                highMilliseconds,
                runs);
    }
}
