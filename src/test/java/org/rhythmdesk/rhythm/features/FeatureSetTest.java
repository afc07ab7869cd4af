package org.rhythmdesk.rhythm.features;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.analysis.signals.Signals;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.UserException;

class FeatureSetTest {
    private static final List<String> NAMES = FeatureSet.FIRST_RHYTHM.names();

    private static float feature(SimulatedEcg ecg, int subEpisode, String name) {
        Recording minute = ecg.recording("minute", 128, 60);
        return FeatureSet.FIRST_RHYTHM.of(MeasuredLead.ofTimesAlone(minute.lead(), minute.referenceBeats()))
                .get(subEpisode)[NAMES.indexOf(name)];
    }

    @Test
    void pWavesRepeatInSinusRhythmAndNotInAf() {
        assertThat(feature(new SimulatedEcg(1, 1).sinus(60, 70), 2, "own.pLikeness"))
                .isGreaterThan(0.9f);
        assertThat(feature(new SimulatedEcg(1, 1).af(60, 70), 2, "own.pLikeness"))
                .isLessThan(0.5f);
    }

    @Test
    void theResidueIsTheNoiseAndNotTheBeats() {
        SimulatedEcg ecg = new SimulatedEcg(1, 1).sinus(60, 70).noise(new Span(40, 50), 0.2);
        assertThat(feature(ecg, 1, "own.residue")).isCloseTo(0, within(0.025f));
        assertThat(feature(ecg, 4, "own.residue")).isGreaterThan(0.07f);
    }

    /** A reviewer can put a beat anywhere. */
    @Property(tries = 60)
    void anyBeatsGiveFiniteFeatures(
            @ForAll @IntRange(min = 1, max = 2600) int samples,
            @ForAll @Size(max = 40) List<@DoubleRange(max = 1) Double> shares)
            throws UserException {
        Lead lead = new SimulatedEcg(1, 1)
                .sinus(21, 70)
                .recording("", 128, 21)
                .lead()
                .slice(new Span(0, samples / 128.0));
        Beats beats = Beats.of(shares.stream()
                .mapToDouble(share -> share * lead.durationSeconds())
                .distinct()
                .sorted()
                .toArray());
        for (FeatureSet set : List.of(FeatureSet.RHYTHM, FeatureSet.FIRST_RHYTHM)) {
            for (float[] row : Signals.measure(lead, new Corrections(beats, List.of()), Detectors.traceDetector(), set)
                    .features()) {
                assertThat(row).hasSize(set.names().size());
                for (float value : row) {
                    assertThat(value).isFinite();
                }
            }
        }
    }
}
