package org.rhythmdesk.training.window;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.smf.Scaling;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.detect.window.WindowVote;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.scoring.BeatScore;

/** Windows cut at random from whole recordings, altered at random, and some of them emptied of beats. */
public final class RecordingWindows implements WindowSet {
    private static final int MARGIN_SAMPLES = 12;
    /** A stretch is cut wider than its window, so that a beat just outside can be emptied too. */
    private static final int STRETCH_SAMPLES = 560;

    private static final int QRS_BEFORE = 17;
    private static final int QRS_AFTER = 20;
    private static final int T_END = 100;
    private static final double LONGEST_VALIDATION_SECONDS = 180;

    private record Source(WindowInput input, Beats beats) {}

    private final List<Source> training;
    private final List<Source> validation;
    private final List<float[]> noise;
    private final Kind lead;
    /**
     * The list that recordings are drawn from. Each appears once for every minute of its length, up to ten, so that no
     * long one dominates.
     */
    private final int[] lottery;

    /** Every recording must have reference beats. */
    public RecordingWindows(List<Recording> training, List<Recording> validation, List<Lead> noise, Kind lead) {
        this.lead = lead;
        this.training = training.stream()
                .map(recording -> source(recording, Double.POSITIVE_INFINITY, lead))
                .toList();
        this.validation = validation.stream()
                .map(recording -> source(recording, LONGEST_VALIDATION_SECONDS, lead))
                .toList();
        this.noise = noise.stream()
                .map(record -> WindowInput.of(record, lead).samples())
                .toList();
        lottery = IntStream.range(0, training.size())
                .flatMap(i -> IntStream.generate(() -> i)
                        .limit(Math.max(
                                1,
                                Math.min(10, Math.round(training.get(i).lead().durationSeconds() / 60)))))
                .toArray();
    }

    private static Source source(Recording recording, double longestSeconds, Kind lead) {
        var span = new Span(0, Math.min(longestSeconds, recording.lead().durationSeconds()));
        return new Source(
                WindowInput.of(recording.lead().slice(span), lead),
                Objects.requireNonNull(recording.referenceBeats()).within(span));
    }

    @Override
    public LabelledWindow draw(Random random) {
        Source source = training.get(lottery[random.nextInt(lottery.length)]);
        float[] all = source.input().samples();
        int from = random.nextInt(Math.max(1, all.length - STRETCH_SAMPLES));
        float[] stretch = Arrays.copyOfRange(all, from, from + STRETCH_SAMPLES);
        int[] peaks = Arrays.stream(source.beats()
                        .within(new Span(from / WindowInput.RATE_HZ, (from + STRETCH_SAMPLES) / WindowInput.RATE_HZ))
                        .seconds())
                .mapToInt(seconds -> (int) Math.round(seconds * WindowInput.RATE_HZ) - from)
                .toArray();
        boolean chest = lead == Kind.ICM;
        double gain = Math.exp(
                chest
                        ? Math.max(-1.4, Math.min(0.9, 0.45 * random.nextGaussian() - 0.1))
                        : 0.1 * random.nextGaussian());
        double fate = chest ? random.nextDouble() : 1;
        if (fate < 0.15) {
            block(stretch, peaks, random);
            peaks = new int[0];
            // In a pause the input's gain rises, and P waves with it.
            gain = random.nextDouble(0.7, 3);
        } else if (fate < 0.25) {
            raiseT(
                    stretch,
                    peaks,
                    random.nextDouble(0.4, 1.3) * (random.nextBoolean() ? 1 : -1),
                    random.nextInt(45, 66));
        }
        double pace = Math.exp(chest ? random.nextDouble(-0.2, 0.25) : random.nextDouble(-0.1, 0.1));
        LabelledWindow window = LabelledWindow.resampled(stretch, peaks, 120, pace, chest ? 15 : 8, MARGIN_SAMPLES);
        float[] added =
                noise.isEmpty() || random.nextDouble() > 0.35 ? new float[1] : noise.get(random.nextInt(noise.size()));
        int offset = random.nextInt(added.length);
        double level = Math.pow(random.nextDouble(), 2) * (peaks.length == 0 ? 0.25 : 0.7 * gain);
        double signedGain = random.nextDouble() < 0.35 ? -gain : gain;
        for (int i = 0; i < window.samples().length; i++) {
            window.samples()[i] =
                    (float) (signedGain * window.samples()[i] + level * added[(offset + i) % added.length]);
        }
        return window;
    }

    /** Takes out each QRS and T and leaves the P waves, as in a heart block. */
    private static void block(float[] stretch, int[] peaks, Random random) {
        for (int peak : peaks) {
            int from = Math.max(0, peak - QRS_BEFORE);
            int to = Math.min(stretch.length - 1, peak + T_END);
            double ripple = 0;
            for (int i = from + 1; i < to; i++) {
                double share = (double) (i - from) / (to - from);
                ripple = 0.8 * ripple + 0.004 * random.nextGaussian();
                stretch[i] = (float) ((1 - share) * stretch[from] + share * stretch[to] + ripple);
            }
        }
    }

    private static void raiseT(float[] stretch, int[] peaks, double height, int delaySamples) {
        double width = delaySamples / 6.5;
        for (int peak : peaks) {
            for (int i = peak + QRS_AFTER; i < Math.min(stretch.length, peak + T_END); i++) {
                stretch[i] += (float) (height * Math.exp(-0.5 * Math.pow((i - peak - delaySamples) / width, 2)));
            }
        }
    }

    /** Scores whole recordings as the detector would see them: at 150 ms, or at 40 ms for an ear lead. */
    @Override
    public Tuning validate(UnaryOperator<float[][]> network, double... thresholds) {
        List<WindowVote> votes = validation.stream()
                .map(source -> WindowVote.of(source.input(), network))
                .toList();
        return Tuning.best(
                thresholds,
                threshold -> IntStream.range(0, votes.size())
                        .mapToObj(i -> BeatScore.of(
                                validation.get(i).beats(),
                                votes.get(i).beats(threshold),
                                lead == Kind.EAR ? 0.04 : 0.15,
                                votes.get(i).evidence().length / WindowInput.RATE_HZ))
                        .reduce(BeatScore.ZERO, BeatScore::plus)
                        .f1());
    }

    @Override
    public Scaling scaling() {
        return Scaling.TANH;
    }

    @Override
    public Kind lead() {
        return lead;
    }

    @Override
    public String description() {
        return "%d recordings with %d beats, %d more for validation, %d of noise"
                .formatted(
                        training.size(),
                        training.stream()
                                .mapToLong(source -> source.beats().count())
                                .sum(),
                        validation.size(),
                        noise.size());
    }
}
