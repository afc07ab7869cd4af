package org.rhythmdesk.review.store;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.plans.Background;
import org.rhythmdesk.task.UserException;

/**
 * A patient in a few lines, for beside their strips.
 *
 * @param decided the latest episodes that have a verdict, newest first
 * @param amplitudes the R wave's height in the latest episodes, oldest first
 * @param undersensed how many of the latest verdicts are false for undersensing
 */
public record PatientGlance(
        String patientId,
        Background background,
        List<EpisodeSummary> decided,
        List<Amplitude> amplitudes,
        int undersensed) {
    private static final int LATEST = 10;
    private static final double LONGEST_READ_SECONDS = 600;
    private static final double AROUND_BEAT_SECONDS = 0.06;
    private static final int FEWEST_BEATS = 5;

    /** The median height of an episode's clean normal beats, from trough to peak. It is NaN if that cannot be told. */
    public record Amplitude(long episodeId, LocalDateTime time, double millivolts) {}

    /** @param earlier the glance that was last shown, whose amplitudes need not be measured again */
    public static PatientGlance of(Workspace workspace, String patientId, @Nullable PatientGlance earlier)
            throws UserException {
        List<EpisodeSummary> episodes = workspace.worklist().ofPatient(patientId);
        List<EpisodeSummary> decided = episodes.stream()
                .filter(episode -> episode.isSignedOff() && episode.verdict() != null)
                .limit(LATEST)
                .toList();
        List<Amplitude> amplitudes = new ArrayList<>();
        for (EpisodeSummary episode : episodes.stream()
                .filter(one -> one.subEpisodes() > 0 && one.durationSeconds() <= LONGEST_READ_SECONDS)
                .limit(LATEST)
                .toList()) {
            Optional<Amplitude> known = Stream.ofNullable(earlier)
                    .flatMap(glance -> glance.amplitudes.stream())
                    .filter(one -> one.episodeId == episode.id())
                    .findAny();
            amplitudes.add(
                    0,
                    known.isPresent()
                            ? known.get()
                            : new Amplitude(
                                    episode.id(),
                                    episode.time(),
                                    rWave(workspace.episodes().load(episode.id()))));
        }
        return new PatientGlance(
                patientId, workspace.plans().background(patientId), decided, amplitudes, (int) decided.stream()
                        .filter(episode -> episode.cause() == Cause.UNDERSENSING)
                        .count());
    }

    /** Whether undersensing has come up more than once, which is a reason to look at the device's settings. */
    public boolean undersensesRepeatedly() {
        return undersensed >= 2;
    }

    private static double rWave(Episode episode) {
        Lead lead = episode.recording().lead();
        Beats beats = episode.analysis().hasBeatTypes()
                ? episode.analysis().beats().ofType(BeatType.NORMAL)
                : episode.analysis().beats();
        SpanSet noise = SpanSet.of(episode.analysis().noise(), any -> true);
        double[] heights = Arrays.stream(beats.seconds())
                .mapToObj(seconds -> new Span(seconds - AROUND_BEAT_SECONDS, seconds + AROUND_BEAT_SECONDS))
                .filter(beat -> noise.overlapSeconds(beat) == 0)
                .mapToDouble(beat -> Range.of(lead.slice(beat).millivolts()).width())
                .filter(height -> height > 0)
                .toArray();
        return lead.calibrated() && heights.length >= FEWEST_BEATS
                ? Sample.of(heights).median()
                : Double.NaN;
    }
}
