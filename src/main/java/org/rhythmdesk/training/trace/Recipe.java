package org.rhythmdesk.training.trace;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What the default detector learns from, and for how long. It is stored with the model.
 *
 * @param steps the number of batches for the trace network, over all its stages; the beat network takes a fifth as many
 */
record Recipe(List<DataSource> sources, Shares shares, int steps, long seed) {
    /**
     * How often each kind of example is drawn. The shares need not add up to one.
     *
     * @param recordedTiming real waves laid on recorded beat times
     * @param simulatedTiming real waves laid on {@link SimulatedRhythms}
     * @param fastVentricular real ventricular beats laid on a fast rhythm
     * @param bursts real ventricular tachycardia or fibrillation spliced into other recordings
     * @param withoutCapture pacing spikes over a heart that does not follow them
     */
    record Shares(
            Map<Group, Double> groups,
            double recordedTiming,
            double simulatedTiming,
            double fastVentricular,
            double bursts,
            double withoutCapture) {
        Shares {
            groups = Collections.unmodifiableMap(new EnumMap<>(groups));
        }
    }

    /** The shipped model's recipe. A new data set is one more line here. */
    static Recipe standard(int steps, long seed) {
        return new Recipe(
                List.of(
                        new HolterSource(),
                        new WaveSource(),
                        new RestingSource("resting"),
                        new RestingSource("ptbxl"),
                        new EpisodeSource(),
                        new HandheldSource(),
                        new QualitySource(),
                        new AlarmSource(),
                        new MonitorSource(),
                        new SimulatedSource(160)),
                new Shares(
                        Map.ofEntries(
                                Map.entry(Group.HOLTER, 0.25),
                                Map.entry(Group.WAVES, 0.055),
                                Map.entry(Group.MONITOR, 0.025),
                                Map.entry(Group.SIMULATED, 0.012),
                                Map.entry(Group.ORDINARY, 0.11),
                                Map.entry(Group.IRREGULAR, 0.055),
                                Map.entry(Group.ATRIAL_FIBRILLATION, 0.075),
                                Map.entry(Group.RARE_RHYTHM, 0.03),
                                Map.entry(Group.ALARM, 0.04),
                                Map.entry(Group.VENTRICULAR_FIBRILLATION, 0.02),
                                Map.entry(Group.VENTRICULAR_TACHYCARDIA, 0.03),
                                Map.entry(Group.NOISE_OR_PAUSE, 0.03)),
                        0.085,
                        0.19,
                        0.012,
                        0.022,
                        0.008),
                steps,
                seed);
    }

    /** Returns the recipe in words, which are the same for the same recipe. */
    String describe() {
        return "sources: " + sources.stream().map(DataSource::name).collect(Collectors.joining(", ")) + "; " + shares
                + "; steps: " + steps + "; seed: " + seed;
    }
}
