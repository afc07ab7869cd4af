package org.rhythmdesk.training.ear;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.ear.EarModel;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.detect.ear.EarTracker;
import org.rhythmdesk.detect.ear.PlainMatchedFilter;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** Learns an {@link EarModel}: a template and two thresholds. */
public final class TrackerTraining {
    /** The paper's tolerance for a match. */
    public static final double TOLERANCE_SECONDS = 0.04;
    /** The lowest threshold of evidence, for training sets that have no lead without a heartbeat to learn it from. */
    private static final double LOWEST_BAR_PER_SECOND = 0.25;

    private TrackerTraining() {}

    public static EarModel train(List<EarRecording> recordings, Progress progress) throws UserException {
        List<EarRecording> clear = ofTier(recordings, EarRecording.Tier.CLEAR);
        if (clear.isEmpty()) {
            throw new UserException(
                    "No training recording shows a clear heartbeat (a correlation of 0.28 with its reference lead)");
        }
        float[] sum = new float[EarSignal.BEAT_SAMPLES];
        for (EarRecording recording : clear) {
            float[] template = recording.uprightTemplate();
            for (int i = 0; i < sum.length; i++) {
                sum[i] += template[i];
            }
        }
        var open = new EarModel(EarSignal.normalised(sum), 0, 0);
        double withBeats = Math.max(
                LOWEST_BAR_PER_SECOND,
                Sample.of(evidence(clear, open, progress.stage(0, 0.5))).quantile(0.25));
        double[] absent = evidence(ofTier(recordings, EarRecording.Tier.ABSENT), open, progress.stage(0.5, 1));
        double without = Math.max(
                LOWEST_BAR_PER_SECOND,
                absent.length == 0 ? 0 : Sample.of(absent).median());
        // The threshold lies between the evidence of a typical lead without a heartbeat and that of the weaker leads
        // with one. Each stretch is also checked on its own.
        return new EarModel(open.template(), matchThreshold(clear, open), Math.sqrt(withBeats * without));
    }

    private static List<EarRecording> ofTier(List<EarRecording> recordings, EarRecording.Tier tier) {
        return recordings.stream().filter(recording -> recording.tier() == tier).toList();
    }

    private static double[] evidence(List<EarRecording> recordings, EarModel model, Progress progress) {
        return IntStream.range(0, recordings.size())
                .mapToDouble(i -> {
                    progress.report(
                            (double) i / recordings.size(),
                            "Weighing the evidence in "
                                    + recordings.get(i).recording().name());
                    return new EarTracker(model)
                            .inspect(recordings.get(i).recording().lead())
                            .evidencePerSecond();
                })
                .toArray();
    }

    private static double matchThreshold(List<EarRecording> clear, EarModel model) {
        List<float[]> outputs = clear.stream()
                .map(recording -> new PlainMatchedFilter(model)
                        .output(recording.recording().lead()))
                .toList();
        return IntStream.rangeClosed(5, 40)
                .mapToObj(tenths -> tenths / 10.0)
                .max(Comparator.comparingDouble(threshold -> IntStream.range(0, clear.size())
                        .mapToDouble(i -> BeatScore.of(
                                        clear.get(i).beats(),
                                        PlainMatchedFilter.beats(outputs.get(i), threshold),
                                        TOLERANCE_SECONDS)
                                .f1())
                        .sum()))
                .orElseThrow();
    }
}
