package org.rhythmdesk.analysis.opinions;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.detect.trace.BeatOutput;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Reasons;
import org.rhythmdesk.rhythm.measure.Stretch;

/** Measures the signs of an AF alert. */
record AfSigns(EpisodeEvidence episode) {
    private static final double WINDOW_SECONDS = 20;
    private static final int HALF_MINUTE = 3;

    Testimony testimony() {
        Stretch whole = episode.whole();
        double noiseShare = Math.max(episode.share(Label.NOISE), episode.noiseSeconds() / episode.seconds());
        double count = Math.max(1, whole.beats().size());
        Cause mimic = noiseShare >= 0.5
                ? Cause.NOISE
                : new AfMimics(
                                whole.beats(BeatType.SUPRAVENTRICULAR).size() / count,
                                whole.beats(BeatType.VENTRICULAR).size() / count,
                                Stretch.irregularity(whole.ordinaryIntervals()),
                                noiseShare,
                                episode.lostSeconds() / episode.seconds(),
                                episode.smallBeats().isPresent())
                        .likeliest();
        Reason rhythm = Reasons.rhythm(whole);
        Reason against = noiseShare >= 0.5
                ? Reason.Kind.NOISE_MIMICS_AF.of()
                : mimic == Cause.NOISE ? Reason.Kind.AND_NOISE.of(rhythm) : rhythm;
        Optional<Reason> named = episode.longest(RhythmEvent.Type.AF)
                .map(run -> (run.isBrief() ? Reason.Kind.PERHAPS_AF : Reason.Kind.IRREGULARLY_IRREGULAR)
                        .of(run.span().durationSeconds(), run.rateBpm())
                        .at(List.of(run.span())))
                .or(() -> episode.longest(Finding.Kind.ATRIAL_FLUTTER)
                        .map(flutter -> Reason.Kind.EVENTS.of(flutter.describe())));
        Reason inFavour = named.orElse(
                Reason.Kind.AF_NOT_RULED_OUT.of(noiseShare >= 0.5 ? Reason.Kind.MOSTLY_NOISE.of() : rhythm));
        double atBeats = episode.highestMean(
                WINDOW_SECONDS,
                stretch -> stretch.ofBeats(beat ->
                                beat.probabilityOfAny(BeatOutput.ATRIAL_FIBRILLATION, BeatOutput.ATRIAL_FLUTTER))
                        .mean());
        double inWaves = !episode.measured().reading().hasWaves()
                ? Double.NaN
                : episode.highestMean(
                        WINDOW_SECONDS,
                        stretch -> Math.min(
                                1,
                                stretch.track(TraceOutput.ATRIAL_FIBRILLATION).mean()
                                        + stretch.track(TraceOutput.ATRIAL_FLUTTER)
                                                .mean()));
        double share = episode.timeline().secondsOf(whole.span(), Rhythm.AF, Rhythm.ATRIAL_FLUTTER) / episode.seconds();
        boolean fast = episode.longest(RhythmEvent.Type.TACHYCARDIA)
                .filter(run -> run.span().durationSeconds() >= WINDOW_SECONDS / 2)
                .isPresent();
        return new Testimony(
                Trigger.AF,
                List.of(
                        read(Sign.AF_AT_BEATS, atBeats, inFavour, against),
                        read(Sign.AF_IN_WAVES, inWaves, inFavour, against),
                        read(Sign.AF_IN_CLUSTERS, inClusters(), inFavour, against),
                        new Testimony.Reading(Sign.AF_ON_TIMELINE, Math.sqrt(share), named.orElse(against))),
                List.of(
                        Testimony.tooLittleSignal(episode, episode.seconds() / 2),
                        Testimony.pacing(episode),
                        // Flutter with 2:1 conduction can look like any other regular tachycardia.
                        new Testimony.Doubt(fast && named.isEmpty() ? 1 : 0, Reason.Kind.AF_NOT_RULED_OUT.of(rhythm))),
                mimic);
    }

    private double inClusters() {
        List<SubEpisode> strips = episode.subEpisodes();
        int count = Math.min(HALF_MINUTE, strips.size());
        return IntStream.rangeClosed(count, strips.size())
                .mapToDouble(end -> Sample.of(
                                end - count,
                                end,
                                i -> strips.get(i).suggestion().cluster().share(Label.AF))
                        .mean())
                .max()
                .orElse(Double.NaN);
    }

    private static Testimony.Reading read(Sign sign, double probability, Reason inFavour, Reason against) {
        return Double.isNaN(probability)
                ? new Testimony.Reading(sign, 0, Reason.Kind.P_WAVES_UNREAD.of())
                : new Testimony.Reading(sign, Testimony.logOdds(probability), probability > 0.5 ? inFavour : against);
    }
}
