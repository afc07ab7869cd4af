package org.rhythmdesk.evaluation.ear;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.training.ear.EarRecording;
import org.rhythmdesk.training.ear.TrackerTraining;

/** One detector's results on recordings of subjects that it never saw. */
public record EarScores(String detector, List<Scored> recordings) {
    /**
     * @param heartbeat false if the detector itself said that there is no usable heartbeat
     * @param curve for a detector with a threshold, its points at the same thresholds on every recording
     * @param pauses how the detector did on copies of the recording with constructed pauses
     */
    public record Scored(
            EarRecording truth,
            Beats beats,
            boolean heartbeat,
            List<PrecisionRecall> curve,
            ConstructedPauses.Count pauses) {
        public Scored(EarRecording truth, Beats beats, boolean heartbeat, List<PrecisionRecall> curve) {
            this(truth, beats, heartbeat, curve, ConstructedPauses.Count.NONE);
        }

        Scored withPauses(int copies, BeatDetector detector) {
            return new Scored(truth, beats, heartbeat, curve, ConstructedPauses.trial(truth, copies, detector));
        }

        public BeatScore score() {
            return BeatScore.of(
                    truth.beats(),
                    beats,
                    TrackerTraining.TOLERANCE_SECONDS,
                    truth.recording().lead().durationSeconds());
        }
    }

    public List<Scored> of(EarRecording.Tier tier) {
        return recordings.stream()
                .filter(scored -> scored.truth().tier() == tier)
                .toList();
    }

    public double median(EarRecording.Tier tier, ToDoubleFunction<BeatScore> figure) {
        return Sample.of(
                        of(tier).stream().map(Scored::score).mapToDouble(figure).toArray())
                .median();
    }

    public ConstructedPauses.Count pauses() {
        return recordings.stream()
                .map(Scored::pauses)
                .reduce(ConstructedPauses.Count.NONE, ConstructedPauses.Count::plus);
    }

    /** The gaps of 3 s or more that the detector leaves in the clear recordings as they are. */
    public int gaps() {
        return of(EarRecording.Tier.CLEAR).stream()
                .mapToInt(scored -> ConstructedPauses.gaps(
                                scored.beats(),
                                scored.truth().recording().lead().durationSeconds())
                        .size())
                .sum();
    }

    public long withoutHeartbeat(EarRecording.Tier tier) {
        return of(tier).stream().filter(scored -> !scored.heartbeat()).count();
    }

    /** The area under the curve of median precision against median recall, as the Deep-MF paper draws it; NaN without a threshold. */
    public double area(EarRecording.Tier tier) {
        List<Scored> scored = of(tier);
        if (scored.isEmpty() || scored.get(0).curve().isEmpty()) {
            return Double.NaN;
        }
        return PrecisionRecall.area(IntStream.range(0, scored.get(0).curve().size())
                .mapToObj(i -> new PrecisionRecall(
                        scored.get(0).curve().get(i).threshold(),
                        Sample.of(scored.stream()
                                        .mapToDouble(each -> each.curve().get(i).precision())
                                        .toArray())
                                .median(),
                        Sample.of(scored.stream()
                                        .mapToDouble(each -> each.curve().get(i).recall())
                                        .toArray())
                                .median()))
                .toList());
    }
}
