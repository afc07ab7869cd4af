package org.rhythmdesk.io;

import static org.rhythmdesk.recording.Warning.Kind.AMPLITUDE;
import static org.rhythmdesk.recording.Warning.Kind.LEAD;
import static org.rhythmdesk.recording.Warning.Kind.TIMING;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Warning;

/**
 * The check that ends every reading: whether the rate, the amplitude and the heart rate can be those of a human ECG. It
 * only warns, since the recording may be right all the same.
 */
final class Plausibility {
    private static final double HIGHEST_USUAL_RATE_HZ = 20_000;
    private static final double FASTEST_HUMAN_BPM = 330;

    /** A heart can be this slow, but its complexes are not also this wide. A rate that is too low stretches both. */
    private static final double SLOWEST_USUAL_BPM = 25;

    private static final double SLOWEST_RISE_SECONDS = 0.07;
    private static final double WIDEST_RANGE_MILLIVOLTS = 2000;
    private static final int MOST_EXCERPTS = 5;

    private Plausibility() {}

    /** Warns of what cannot be right about a lead, whose values were read in the named unit. */
    static void check(Lead lead, String unit, Consumer<Warning> warnings) {
        float[] samples = lead.millivolts();
        if (IntStream.range(0, samples.length).allMatch(i -> Float.isNaN(samples[i]))) {
            warnings.accept(LEAD.because(lead.name() + " is empty: every one of its samples is missing"));
            return;
        }
        if (lead.rateHz() > HIGHEST_USUAL_RATE_HZ) {
            warnings.accept(TIMING.because(String.format(
                    Locale.ROOT,
                    "A rate of %,.0f Hz is far above any that is usual for an ECG; if it is wrong, --rate sets another",
                    lead.rateHz())));
        }
        if (lead.calibrated()) {
            checkAmplitude(lead, unit, warnings);
        }
        checkHeartRate(lead, warnings);
    }

    private static void checkAmplitude(Lead lead, String unit, Consumer<Warning> warnings) {
        Amplitude amplitude = Amplitude.of(lead.millivolts(), lead.rateHz());
        if (!amplitude.isPlausible(1)) {
            warnings.accept(AMPLITUDE.because(String.format(
                    Locale.ROOT,
                    "%s swings by about %.3g mV, which no ECG does; if its unit is not %s, --unit sets another",
                    lead.name(),
                    amplitude.typical(),
                    unit)));
            return;
        }
        double range = Range.of(lead.millivolts()).width();
        if (range > WIDEST_RANGE_MILLIVOLTS) {
            warnings.accept(AMPLITUDE.because(String.format(
                    Locale.ROOT,
                    "%s jumps by %,.0f mV in places, which no ECG does; some of its values may be no samples",
                    lead.name(),
                    range)));
        }
    }

    /** Warns only if most of the excerpts agree, since a wrong rate or species holds for the whole recording. */
    private static void checkHeartRate(Lead lead, Consumer<Warning> warnings) {
        int excerpts = Math.max(1, Math.min(MOST_EXCERPTS, lead.length() / BeatSpacing.EXCERPT_SAMPLES));
        double[] implausible = IntStream.range(0, excerpts)
                .mapToObj(i -> BeatSpacing.of(lead.millivolts(), i * (lead.length() / excerpts)))
                .flatMap(Optional::stream)
                .filter(spacing -> bpm(spacing, lead) > FASTEST_HUMAN_BPM
                        || bpm(spacing, lead) < SLOWEST_USUAL_BPM
                                && spacing.riseSamples() / lead.rateHz() > SLOWEST_RISE_SECONDS)
                .mapToDouble(spacing -> bpm(spacing, lead))
                .toArray();
        if (2 * implausible.length > excerpts) {
            double bpm = Sample.of(implausible).median();
            warnings.accept(TIMING.because(String.format(
                    Locale.ROOT,
                    bpm > FASTEST_HUMAN_BPM
                            ? "At %.6g Hz the heart beats about %.0f times a minute, too fast to be a human's; if the rate is wrong, --rate sets another"
                            : "At %.6g Hz the heart beats about %.0f times a minute with very wide complexes, as when a rate is too low; if it is wrong, --rate sets another",
                    lead.rateHz(),
                    bpm)));
        }
    }

    private static double bpm(BeatSpacing spacing, Lead lead) {
        return 60 * lead.rateHz() / spacing.intervalSamples();
    }
}
