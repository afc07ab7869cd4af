package org.rhythmdesk.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.findings.Findings;
import org.rhythmdesk.analysis.opinions.EpisodeEvidence;
import org.rhythmdesk.analysis.timeline.RhythmEvents;
import org.rhythmdesk.analysis.timeline.RhythmReader;
import org.rhythmdesk.analysis.timeline.Timeline;
import org.rhythmdesk.detect.trace.BeatOutput;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.detect.trace.Track;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Cluster;
import org.rhythmdesk.rhythm.Suggestion;
import org.rhythmdesk.rhythm.measure.MeasuredLead;

/** Readings that are written out as text, so that no trained model takes part in a test. */
public final class WrittenRhythm {
    private static final Map<Character, BeatOutput> RHYTHMS = Map.of(
            'F',
            BeatOutput.ATRIAL_FIBRILLATION,
            'L',
            BeatOutput.ATRIAL_FLUTTER,
            'J',
            BeatOutput.JUNCTIONAL,
            'E',
            BeatOutput.ECTOPIC_ATRIAL,
            'W',
            BeatOutput.WENCKEBACH,
            'B',
            BeatOutput.SECOND_DEGREE_BLOCK,
            'C',
            BeatOutput.COMPLETE_BLOCK);
    private static final Map<Character, BeatOutput> TYPES =
            Map.of('V', BeatOutput.VENTRICULAR, 'S', BeatOutput.SUPRAVENTRICULAR, 'P', BeatOutput.PACED);

    private WrittenRhythm() {}

    /**
     * Reads words that are each a letter, the interval before it in milliseconds, and perhaps {@code x} and a count. N, S, V, P
     * and Q are types, and an N beat has a P wave. F, L, J, E, W, B and C are beats in AF, flutter, junctional rhythm, ectopic
     * atrial rhythm, Wenckebach, second-degree and complete block. An {@code n} is a sinus beat a tenth as tall, and a {@code d} a
     * doubtful one. A {@code p} is the time at which a beat would have followed a P wave that is not conducted, an {@code e} is
     * nothing, and an {@code m} ends a stretch without signal.
     */
    public static MeasuredLead lead(String rhythm) {
        List<ReadBeat> beats = new ArrayList<>();
        List<Double> pWaves = new ArrayList<>();
        List<Span> lost = new ArrayList<>();
        double now = 0;
        for (String word : rhythm.strip().split(" +")) {
            char letter = word.charAt(0);
            String[] numbers = word.substring(1).split("x");
            for (int left = numbers.length > 1 ? Integer.parseInt(numbers[1]) : 1; left > 0; left--) {
                double before = now;
                now = Math.round(1000 * now + Integer.parseInt(numbers[0])) / 1000.0;
                if (letter == 'N' || letter == 'p') {
                    pWaves.add(now - 0.16);
                } else if (letter == 'm') {
                    lost.add(new Span(before, now));
                }
                if ("pem".indexOf(letter) < 0) {
                    beats.add(beat(letter, now));
                }
            }
        }
        var reading = new TraceReading(
                beats,
                Beats.of(pWaves.stream().mapToDouble(at -> at).toArray()),
                Map.of(TraceOutput.QRS, new Track(new float[1])),
                new Track(new float[1]));
        return new MeasuredLead(
                new Lead("", 1000, new float[(int) Math.round(1000 * now) + 500]),
                reading,
                List.of(),
                SpanSet.of(lost.stream(), 0),
                SpanSet.of(Stream.empty(), 0));
    }

    private static ReadBeat beat(char letter, double seconds) {
        float[] probabilities = new float[BeatOutput.values().length];
        probabilities[BeatOutput.HEARTBEAT.ordinal()] = letter == 'd' ? 0.5f : 1;
        Stream.of(RHYTHMS, TYPES)
                .filter(map -> map.containsKey(letter))
                .forEach(map -> probabilities[map.get(letter).ordinal()] = 1);
        BeatType type = TYPES.containsKey(letter) || letter == 'Q' ? BeatType.ofLetter(letter) : BeatType.NORMAL;
        return new ReadBeat(
                seconds,
                type,
                probabilities,
                letter == 'N' ? 1 : 0,
                1,
                letter == 'n' || letter == 'd' ? 0.04f : 0.4f,
                0.09f,
                0.18f);
    }

    /** Takes every step up to the opinion, with one sub-episode that is suggested as normal. */
    public static EpisodeEvidence evidence(String rhythm) {
        MeasuredLead measured = lead(rhythm);
        Timeline timeline = new RhythmReader(measured, 3).read();
        List<SubEpisode> strips = List.of(suggested(measured.whole(), Label.NORMAL));
        return new EpisodeEvidence(
                measured,
                timeline,
                strips,
                new RhythmEvents(measured, timeline, strips, ClinicLimits.DEFAULT).all(),
                new Findings(measured, timeline).all(),
                ClinicLimits.DEFAULT);
    }

    public static SubEpisode suggested(Span span, Label label) {
        int[] counts = new int[Label.values().length];
        Arrays.fill(counts, 1);
        counts[label.ordinal()] = 6;
        return new SubEpisode(
                span,
                new float[0],
                new Suggestion(
                        label,
                        true,
                        new Cluster(0, 10, counts, new double[counts.length]),
                        0,
                        0,
                        List.of(),
                        Suggestion.Decider.CLUSTER,
                        List.of()));
    }
}
