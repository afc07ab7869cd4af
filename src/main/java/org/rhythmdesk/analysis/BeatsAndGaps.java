package org.rhythmdesk.analysis;

import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.detect.ear.EarResult;
import org.rhythmdesk.hrv.Hrv;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.task.UserException;

/**
 * A detector's beats, with the spans in which it could not look, as heart-rate variability needs them.
 *
 * @param warnings what the user should be told
 */
public record BeatsAndGaps(Beats beats, List<Span> gaps, List<String> warnings) {
    /** The name that stands for the beats annotated beside a file. */
    public static final String REFERENCE = "reference";

    /** @param detector one of {@link Detectors#NAMES}, a model file, or {@link #REFERENCE} */
    public static BeatsAndGaps of(Recording recording, String detector) throws UserException {
        if (detector.equals(REFERENCE)) {
            if (recording.referenceBeats() == null) {
                throw new UserException(recording.name() + " has no reference beats");
            }
            return new BeatsAndGaps(recording.referenceBeats(), List.of(), List.of());
        }
        Analysis analysis = Analyzer.standard().withDetector(detector).analyze(recording);
        List<Span> gaps =
                new ArrayList<>(analysis.noise().stream().map(NoiseSpan::span).toList());
        List<String> warnings = new ArrayList<>(analysis.warnings());
        if (recording.kind() == Kind.EAR && !detector.equals(Detectors.AUTO)) {
            // An ear lead is all noise by a chest lead's standard.
            gaps.retainAll(analysis.noise().stream()
                    .filter(noise -> noise.cause().isDead())
                    .map(NoiseSpan::span)
                    .toList());
            // The other detectors find beats in any noise, so the tracker says where there is a heartbeat at all.
            EarResult tracked = Detectors.earTracker().inspect(recording.lead());
            gaps.addAll(tracked.unusable());
            tracked.warning().ifPresent(warnings::add);
        }
        return new BeatsAndGaps(
                analysis.beats(), gaps, warnings.stream().distinct().toList());
    }

    public Hrv variability(Lead lead) {
        return Hrv.of(beats, lead, gaps);
    }
}
