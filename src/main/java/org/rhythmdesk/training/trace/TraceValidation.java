package org.rhythmdesk.training.trace;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.rhythmdesk.detect.trace.TraceFrames;
import org.rhythmdesk.detect.trace.TraceNetwork;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.TrainedUNet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.scoring.BeatScore;

/** Fixed examples from the held-out patients, on which a checkpoint of the trace network is scored. */
record TraceValidation(List<LabelledTrace> checks) {

    private static final int LENGTH = 2560;

    static TraceValidation draw(Examples examples, int count, Random random) {
        return new TraceValidation(Stream.generate(() -> examples.draw(random, LENGTH))
                .limit(count)
                .toList());
    }

    /** Returns the mean F1 of beats, which count twice, of ventricular beats and of P waves. */
    double score(Map<String, Tensor> network) {
        BeatScore[] scores = scores(new TrainedUNet(TraceNetwork.LAYERS, network));
        return (2 * scores[0].f1() + scores[1].f1() + scores[2].f1()) / 4;
    }

    private BeatScore[] scores(TrainedUNet network) {
        BeatScore[] scores = {BeatScore.ZERO, BeatScore.ZERO, BeatScore.ZERO};
        for (LabelledTrace trace : checks) {
            TraceFrames frames = TraceNetwork.read(network, trace.lead());
            Beats beats = known(trace, TraceOutput.QRS, frames.peaks(TraceOutput.QRS, 0.35));
            scores[0] = scores[0].plus(BeatScore.of(known(trace, TraceOutput.QRS, trace.beatTimes()), beats, 0.15));
            Beats typed = trace.beatTimes().keeping(i -> trace.beats.get(i).type() != BeatType.UNKNOWN);
            scores[1] = scores[1].plus(BeatScore.of(
                    trace.beatTimes().keeping(i -> trace.beats.get(i).type() == BeatType.VENTRICULAR),
                    typed.keeping(i -> frames.logitAt(TraceOutput.VENTRICULAR, typed.seconds()[i]) > 0),
                    0.01));
            Beats pWaves = trace.pWaveTimes();
            scores[2] = scores[2].plus(BeatScore.of(
                    known(trace, TraceOutput.P_WAVE, pWaves),
                    known(trace, TraceOutput.P_WAVE, frames.peaks(TraceOutput.P_WAVE, 0.35)),
                    0.075));
        }
        return scores;
    }

    private static Beats known(LabelledTrace trace, TraceOutput output, Beats marks) {
        return marks.keeping(i -> trace.at(output, marks.seconds()[i]) != LabelledTrace.UNKNOWN);
    }
}
