package org.rhythmdesk.detect.ear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.Detection;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/**
 * The default detector for ear leads. It whitens the recording's own noise, adapts a template to the recording ({@link
 * AdaptedFilter}) and keeps the matches that form the likeliest rhythm ({@link RhythmLattice}). The same likelihood
 * says where there is no heartbeat to find, and where the rhythm may have filled a pause ({@link PauseCheck}); there it
 * gives no beats.
 */
public record EarTracker(EarModel model) implements BeatDetector {
    /** A long lead is fitted in parts of about this many sub-episodes, as the contact and the noise change. */
    private static final int PART_STRETCHES = 18;

    private static final int OVERLAP_SAMPLES = 750;
    private static final int SHORTEST_SAMPLES = 1000;
    /** Noise alone can reach this much evidence by chance, which matters in a short lead. */
    private static final double CHANCE_EVIDENCE = 15;

    @Override
    public Beats detect(Lead lead) {
        return inspect(lead).beats();
    }

    @Override
    public Detection examine(Lead lead) {
        EarResult result = inspect(lead);
        return new Detection(
                result.beats(), result.unusable(), result.warning().stream().toList());
    }

    /** An ear lead is all noise by a chest lead's standard, so only the tracker can say where it is usable. */
    @Override
    public boolean judgesQuality() {
        return true;
    }

    public EarResult inspect(Lead lead) {
        float[] signal = EarSignal.of(lead);
        List<Span> spans = Span.subEpisodes(lead.durationSeconds());
        List<EarResult.Stretch> stretches = new ArrayList<>();
        List<Beats> found = new ArrayList<>();
        float[] logRatio = new float[signal.length];
        double evidence = 0;
        int parts = Math.max(1, Math.round((float) spans.size() / PART_STRETCHES));
        for (int part = 0; part < parts; part++) {
            List<Span> own = spans.subList(part * spans.size() / parts, (part + 1) * spans.size() / parts);
            int ownFrom = EarSignal.sampleAt(own.get(0).startSeconds());
            int from = Math.max(0, ownFrom - OVERLAP_SAMPLES);
            int to = Math.min(
                    signal.length, EarSignal.sampleAt(own.get(own.size() - 1).endSeconds()) + OVERLAP_SAMPLES);
            Beats candidates = Beats.NONE;
            if (to - from >= SHORTEST_SAMPLES) {
                AdaptedFilter filter = AdaptedFilter.fit(Arrays.copyOfRange(signal, from, to), model.template());
                System.arraycopy(filter.logRatio(), ownFrom - from, logRatio, ownFrom, to - ownFrom);
                double perSecond = filter.posterior().evidence() * EarSignal.RATE_HZ / (to - from);
                evidence += perSecond * own.size() / spans.size();
                if (filter.posterior().evidence()
                        >= CHANCE_EVIDENCE + model.leastEvidencePerSecond() * (to - from) / EarSignal.RATE_HZ) {
                    candidates =
                            EarSignal.recorded(filter.posterior().merged().shifted(from / EarSignal.RATE_HZ), lead);
                }
            }
            for (Span span : own) {
                Beats inside = candidates.within(span);
                var stretch = new EarResult.Stretch(span, confidence(inside));
                stretches.add(stretch);
                found.add(inside.keeping(i -> stretch.usable() && inside.confidence()[i] > 0.5));
            }
        }
        PauseCheck checked = PauseCheck.of(joined(found), logRatio, PauseCheck.SURE_EVIDENCE);
        return new EarResult(checked.beats(), List.copyOf(stretches), checked.doubtful(), logRatio, evidence);
    }

    private static double confidence(Beats candidates) {
        double expected = 0;
        double right = 0;
        for (float probability : candidates.confidence()) {
            expected += probability;
            right += probability * probability;
        }
        return expected < 1.5 ? 0 : right / expected;
    }

    private static Beats joined(List<Beats> pieces) {
        double[] seconds = pieces.stream()
                .flatMapToDouble(piece -> Arrays.stream(piece.seconds()))
                .toArray();
        float[] confidence = new float[seconds.length];
        int filled = 0;
        for (Beats piece : pieces) {
            System.arraycopy(piece.confidence(), 0, confidence, filled, piece.count());
            filled += piece.count();
        }
        // Two parts may each have placed the beat on their border.
        return new Beats(seconds, confidence).keeping(i -> i == 0 || seconds[i] - seconds[i - 1] > 0.2);
    }
}
