package org.rhythmdesk.io.source.timing;

import static org.rhythmdesk.recording.Warning.Kind.TIMING;

import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** The places where a file leaves samples out, and says how many. */
public final class Skips {
    private final NavigableMap<Integer, Double> lostBefore = new TreeMap<>();

    public void add(int sample, double lost) {
        lostBefore.merge(sample, Math.rint(lost), Double::sum);
    }

    /** The samples with the lost ones in their places, as missing, so that all keep their true times. */
    public float[] insertedInto(float[] samples, Path file, Consumer<Warning> warnings) throws UserException {
        Map<Integer, Double> inside = lostBefore.headMap(samples.length);
        double lost = inside.values().stream().mapToDouble(Double::doubleValue).sum();
        if (lost == 0) {
            return samples;
        }
        float[] placed = Limits.allocate(file, samples.length + lost, samples.length);
        int from = 0;
        int shift = 0;
        for (Map.Entry<Integer, Double> skip : inside.entrySet()) {
            System.arraycopy(samples, from, placed, from + shift, skip.getKey() - from);
            from = skip.getKey();
            shift += skip.getValue().intValue();
        }
        System.arraycopy(samples, from, placed, from + shift, samples.length - from);
        warnings.accept(TIMING.because("The file skips " + shift + " samples in all; they are missing"));
        return placed;
    }
}
