package org.rhythmdesk.training.trace;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What the default detector learns from, and for how long. It is stored with the model.
 *
 * @param finishing what is added to the shares in the trace network's last stage, and for the beat network
 * @param steps the number of batches for the trace network before that stage, which takes an eighth as many; the beat
 *     network takes a fifth as many
 */
record Recipe(List<DataSource> sources, Shares shares, Finishing finishing, int steps, long seed) {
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

    /**
     * Further shares, most of them of {@link HardExamples}.
     *
     * @param realRhythms each of real AF and of real irregular rhythms that are not AF
     */
    record Finishing(
            double monitored,
            double standstill,
            double wideButConducted,
            double fastest,
            double sharpPWavesInBlock,
            double realRhythms) {}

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
                                Map.entry(Group.ATRIAL_FIBRILLATION, 0.09),
                                Map.entry(Group.RARE_RHYTHM, 0.03),
                                Map.entry(Group.ALARM, 0.04),
                                Map.entry(Group.VENTRICULAR_FIBRILLATION, 0.02),
                                Map.entry(Group.VENTRICULAR_TACHYCARDIA, 0.03),
                                Map.entry(Group.NOISE_OR_PAUSE, 0.03)),
                        0.09,
                        0.22,
                        0.012,
                        0.022,
                        0.008),
                new Finishing(0.14, 0.035, 0.035, 0.012, 0.015, 0.07),
                steps,
                seed);
    }

    /** Returns the recipe in words, which are the same for the same recipe. */
    String describe() {
        return "sources: " + sources.stream().map(DataSource::name).collect(Collectors.joining(", ")) + "; " + shares
                + "; " + finishing + "; steps: " + steps + "; seed: " + seed;
    }
}
