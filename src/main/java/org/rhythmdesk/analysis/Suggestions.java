package org.rhythmdesk.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.dsp.Quantiles;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Placement;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.rhythm.Suggestion;
import org.rhythmdesk.rhythm.features.Silence;

/**
 * Turns each sub-episode's cluster into a suggestion with its reasons. Measured facts outrank the cluster: a dead
 * lead is noise and never a pause, three quiet seconds without a beat are a pause, and five of ventricular flutter a tachycardia.
 */
final class Suggestions {
    /** The pause label's own definition, which a clinic's alert limits do not move. */
    private static final double PAUSE_SECONDS = 3;

    private static final double TACHYCARDIA_SECONDS = 5;
    private static final double UNREADABLE_SHARE = 0.45;
    private static final double STILL_ACTIVITY = 0.06;

    /** With this much likelihood of a pause or a tachycardia, another label is not confident. */
    private static final double DANGER = 0.06;

    /** So many beats at this rate may be a tachycardia that fills only part of a sub-episode. */
    private static final int BRISK_BEATS = 7;

    private static final double BRISK_BPM = 135;
    private static final double STEPPED_BPM = 110;
    private static final double RATE_STEP = 1.3;
    private static final double HIDING_NOISE_SECONDS = 1.5;

    private final Atlas atlas;
    private final Sensitivity sensitivity;
    private final Rhythm rhythm;

    /** For each sub-episode, the longest silence that touches it, and the pause that belongs to it. */
    private final Map<Integer, Silence> touching = new HashMap<>();

    private final Map<Integer, Silence> pauses = new HashMap<>();

    Suggestions(Atlas atlas, Sensitivity sensitivity, Rhythm rhythm) {
        this.atlas = atlas;
        this.sensitivity = sensitivity;
        this.rhythm = rhythm;
        for (Silence silence : rhythm.silences()) {
            Span gap = silence.span();
            for (int i = rhythm.indexAt(gap.startSeconds()); i <= rhythm.indexAt(gap.endSeconds()); i++) {
                touching.merge(i, silence, Suggestions::longer);
                if (holds(rhythm.spans.get(i), gap)) {
                    pauses.merge(i, silence, Suggestions::longer);
                }
            }
        }
    }

    List<SubEpisode> all() {
        return IntStream.range(0, rhythm.spans.size())
                .mapToObj(i -> new SubEpisode(
                        rhythm.spans.get(i), rhythm.signals.features().get(i), suggest(i)))
                .toList();
    }

    private Suggestion suggest(int index) {
        Span span = rhythm.spans.get(index);
        Placement placement = rhythm.placements.get(index);
        Label clustered = atlas.label(placement.cluster(), sensitivity);
        Label label = atlas.isAsPublished() ? published(span, clustered) : checked(index, clustered);
        boolean dead = label == Label.NOISE && rhythm.signals.unreadable().share(span) > 0.9;
        boolean confident = dead
                || isMeasuredPause(index, label)
                || label == clustered && atlas.isConfident(placement, label) && !hidesDanger(index, label);
        List<Reason> reasons = reasons(index, label);
        if (atlas.isAsPublished() && label == Label.NOISE && !dead) {
            reasons.add(Reason.Kind.PUBLISHED_NOISE_STEP.of());
        } else if (label != clustered && !dead) {
            reasons.add(Reason.Kind.CLUSTER_OUTRANKED.of(clustered == Label.AF ? "AF" : clustered.id()));
        } else if (placement.strange() && !dead) {
            reasons.add(Reason.Kind.UNLIKE_THE_ATLAS.of());
        }
        return new Suggestion(label, confident, placement.cluster(), placement.mapX(), placement.mapY(), reasons);
    }

    /** The paper's noise step takes out every sub-episode that holds any noise. */
    private Label published(Span span, Label clustered) {
        boolean unreadable =
                rhythm.signals.unreadable().share(span) >= (clustered == Label.PAUSE ? 1e-3 : UNREADABLE_SHARE);
        return unreadable || rhythm.highFrequencyNoise.overlapSeconds(span) > 0 ? Label.NOISE : clustered;
    }

    private Label checked(int index, Label clustered) {
        Span span = rhythm.spans.get(index);
        Placement placement = rhythm.placements.get(index);
        Silence pause = pauses.get(index);
        double unreadable = rhythm.signals.unreadable().share(span);
        if (pause != null
                && (clustered == Label.PAUSE || clustered != Label.TACHYCARDIA && isPlainPause(pause, clustered))) {
            return Label.PAUSE;
        }
        if (rhythm.ventricularWaves.overlapSeconds(span) >= TACHYCARDIA_SECONDS) {
            return Label.TACHYCARDIA;
        }
        if (unreadable >= UNREADABLE_SHARE && (clustered != Label.TACHYCARDIA || unreadable > 0.7)) {
            return Label.NOISE;
        }
        if (clustered == Label.NORMAL
                && rhythm.signals.unreadable().touching(span).stream().anyMatch(gap -> holds(span, gap))) {
            return Label.NOISE;
        }
        if (clustered == Label.PAUSE) {
            Silence near = touching.get(index);
            boolean borderline = near != null
                    && near.span().overlapSeconds(span) >= PAUSE_SECONDS - 0.03 - 0.1 * sensitivity.of(Label.PAUSE);
            return borderline
                    ? Label.PAUSE
                    : Stream.of(Label.values())
                            .filter(label -> label != Label.PAUSE)
                            .max(Comparator.comparingDouble(placement::likelihood))
                            .orElseThrow();
        }
        // Seconds of lively signal without a beat are fibrillation or noise, but not a normal rhythm.
        if (pause != null && clustered == Label.NORMAL) {
            return Stream.of(Label.NOISE, Label.TACHYCARDIA, Label.PAUSE)
                    .max(Comparator.comparingDouble(placement::likelihood))
                    .orElseThrow();
        }
        return clustered;
    }

    /**
     * Whether a gap is certainly a pause. The trace must be quiet during it. In a noisy sub-episode a quiet gap may be
     * a mere lull between artefacts, so there it must also be long and almost flat, or lie between certain beats.
     */
    private boolean isPlainPause(Silence silence, Label clustered) {
        Span around = new Span(silence.span().startSeconds() - 4, silence.span().endSeconds() + 4);
        return Rhythm.isQuiet(silence)
                && (clustered != Label.NOISE
                        || silence.activity() < STILL_ACTIVITY && silence.span().durationSeconds() >= 2 * PAUSE_SECONDS
                        || rhythm.sureShare(around) > 0.9
                                && rhythm.beats.within(around).count() >= 4);
    }

    private boolean hidesDanger(int index, Label label) {
        Placement placement = rhythm.placements.get(index);
        Silence near = touching.get(index);
        return label != Label.PAUSE
                && label != Label.TACHYCARDIA
                && (placement.likelihood(Label.PAUSE) + placement.likelihood(Label.TACHYCARDIA) > DANGER
                        || rhythm.ventricularWaves.overlapSeconds(rhythm.spans.get(index)) > 0
                        || near != null && near.span().durationSeconds() > PAUSE_SECONDS - 0.2
                        || label == Label.NORMAL && (bordersTachycardia(index) || mayHideRun(rhythm.spans.get(index))));
    }

    /** A pause that is plain even by the stricter test for a noisy sub-episode is confident, whatever its cluster. */
    private boolean isMeasuredPause(int index, Label label) {
        Silence pause = pauses.get(index);
        return label == Label.PAUSE && pause != null && isPlainPause(pause, Label.NOISE);
    }

    /** A run's onset or end may lie on this side of the edge. */
    private boolean bordersTachycardia(int index) {
        return IntStream.of(index - 1, index + 1)
                .filter(i -> i >= 0 && i < rhythm.spans.size())
                .anyMatch(i -> atlas.label(rhythm.placements.get(i).cluster(), sensitivity) == Label.TACHYCARDIA);
    }

    /** Fibrillation can pass for noise, and a slow tachycardia shows only as a step up in rate. */
    private boolean mayHideRun(Span span) {
        double fastest =
                Rhythm.rates(rhythm.beats.within(span), BRISK_BEATS).max().orElse(0);
        Span around =
                new Span(span.startSeconds() - Span.SUB_EPISODE_SECONDS, span.endSeconds() + Span.SUB_EPISODE_SECONDS);
        double slowest =
                Rhythm.rates(rhythm.beats.within(around), 2 * BRISK_BEATS).min().orElse(fastest);
        return rhythm.highFrequencyNoise.overlapSeconds(span) > HIDING_NOISE_SECONDS
                || fastest > BRISK_BPM
                || fastest > STEPPED_BPM && fastest > RATE_STEP * slowest;
    }

    private List<Reason> reasons(int index, Label label) {
        Span span = rhythm.spans.get(index);
        Silence silence = touching.get(index);
        double rate = rhythm.rateBpm(span);
        double unreadable = rhythm.signals.unreadable().overlapSeconds(span);
        double noisy = rhythm.highFrequencyNoise.overlapSeconds(span);
        double waves = rhythm.ventricularWaves.overlapSeconds(span);
        List<Reason> reasons = new ArrayList<>();
        switch (label) {
            case NORMAL -> reasons.add(rhythm.description(span));
            case AF ->
                reasons.add(
                        Double.isNaN(rhythm.irregularity(span))
                                ? Reason.Kind.AF_AROUND.of()
                                : Reason.Kind.INTERVALS_CHANGE.of(100 * rhythm.irregularity(span), rate));
            case TACHYCARDIA ->
                reasons.add(
                        Double.isNaN(rate) || waves > 0 || silence != null && !Rhythm.isQuiet(silence)
                                ? Reason.Kind.NO_DISTINCT_QRS.of()
                                : Reason.Kind.FAST_RATE.of(rate, 60 / Quantiles.of(rhythm.intervals(span), 0.2)));
            case PAUSE ->
                reasons.add(
                        silence == null
                                ? Reason.Kind.RESEMBLES_PAUSES.of()
                                : Reason.Kind.NO_BEAT.of(pauses.getOrDefault(index, silence)
                                        .span()
                                        .durationSeconds()));
            case NOISE ->
                reasons.add(
                        unreadable > 0
                                ? Reason.Kind.UNREADABLE.of(unreadable)
                                : rhythm.beats.within(span).count() == 0
                                        ? Reason.Kind.NO_BEAT_VISIBLE.of()
                                        : rhythm.sureShare(span) < 0.9
                                                ? Reason.Kind.FEW_BEATS_CLEAR.of(100 * rhythm.sureShare(span))
                                                : Reason.Kind.DISTURBED.of());
        }
        if (waves > 0 && label != Label.TACHYCARDIA) {
            reasons.add(Reason.Kind.BRIEF_VENTRICULAR_WAVES.of(waves));
        } else if (waves == 0 && silence != null && label != Label.PAUSE) {
            reasons.add(Reason.Kind.LONGEST_GAP.of(silence.span().durationSeconds()));
        }
        if (unreadable > 0 && label != Label.NOISE) {
            reasons.add(Reason.Kind.UNREADABLE.of(unreadable));
        } else if (noisy > 0 && unreadable == 0 && waves == 0) {
            // Ventricular flutter opens the noise gate too.
            reasons.add(Reason.Kind.NOISE_FOR.of(noisy));
        }
        return reasons;
    }

    /** Whether a gap is as long as a pause, and a sub-episode holds most of it or a pause's worth. */
    private static boolean holds(Span subEpisode, Span gap) {
        return gap.durationSeconds() >= PAUSE_SECONDS
                && gap.overlapSeconds(subEpisode) >= Math.min(PAUSE_SECONDS, gap.durationSeconds() / 2);
    }

    private static Silence longer(Silence a, Silence b) {
        return a.span().durationSeconds() >= b.span().durationSeconds() ? a : b;
    }
}
