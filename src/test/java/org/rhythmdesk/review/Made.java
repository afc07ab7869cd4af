package org.rhythmdesk.review;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.findings.UsualBeat;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.rhythm.Cluster;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Suggestion;
import org.rhythmdesk.task.UserException;

/** Recordings and analyses made by hand, so that the store's tests depend on no model. */
public final class Made {
    public static final double RATE_HZ = 128;

    private Made() {}

    /** A spike of 1 mV at every half-past second, on a baseline that the seed makes unique. */
    public static Recording recording(String name, String patientId, long seed, double seconds) {
        Random random = new Random(seed);
        float[] samples = new float[(int) (seconds * RATE_HZ)];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = i % 128 == 64 ? 1 : 0.002f * random.nextInt(5);
        }
        return Recording.of(name, new Lead("ECG", RATE_HZ, samples))
                .withFacts(new EpisodeFacts(patientId, null, null, null, Trigger.AF, null, null));
    }

    public static Recording recording(String name) {
        return recording(name, "p1", name.hashCode(), 60);
    }

    /** The labels repeat over the sub-episodes. */
    public static Analysis analysis(Recording recording, Opinion opinion, List<RhythmEvent> events, Label... labels) {
        List<Span> spans = Span.subEpisodes(recording.lead().durationSeconds());
        List<SubEpisode> subEpisodes = IntStream.range(0, spans.size())
                .mapToObj(i -> {
                    Cluster cluster =
                            new Cluster(3, 40, new int[] {30, 1, 2, 3, 4}, new double[] {-20, -1, -2, -3, -4});
                    return new SubEpisode(
                            spans.get(i),
                            new float[] {i, 1},
                            new Suggestion(
                                    labels[i % labels.length],
                                    true,
                                    cluster,
                                    1,
                                    2,
                                    List.of(Reason.Kind.UNCLASSIFIED.of("made by hand")),
                                    Suggestion.Decider.CLUSTER,
                                    List.of()));
                })
                .toList();
        Beats beats = Beats.of(IntStream.range(0, (int) recording.lead().durationSeconds())
                .mapToDouble(i -> i + 0.5)
                .toArray());
        Trigger trigger = recording.facts().trigger();
        return new Analysis(
                "made 1",
                beats,
                List.of(),
                subEpisodes,
                events,
                trigger == null
                        ? null
                        : new Alert(
                                trigger,
                                opinion,
                                Reason.Kind.UNCLASSIFIED.of("a reason"),
                                opinion == Opinion.LIKELY_FALSE ? Cause.ATRIAL_ECTOPY : null,
                                opinion == Opinion.LIKELY_FALSE),
                List.of());
    }

    public static Analysis analysis(Recording recording) {
        return analysis(recording, Opinion.LIKELY_FALSE, List.of(), Label.NORMAL);
    }

    /** Adds a likely true alert that shows its trigger's rhythm: 30 s of AF, a pause of 4 s, or for any other nothing. */
    public static long addAlert(
            Workspace workspace, String name, String patientId, Trigger trigger, LocalDateTime recordedAt)
            throws UserException {
        Recording recording = recording(name, patientId, name.hashCode(), 60)
                .withFacts(new EpisodeFacts(patientId, null, null, recordedAt, trigger, null, null));
        Analysis analysis = switch (trigger) {
            case AF ->
                analysis(
                        recording,
                        Opinion.LIKELY_TRUE,
                        List.of(new RhythmEvent(RhythmEvent.Type.AF, new Span(0, 30), 90)),
                        Label.AF,
                        Label.AF,
                        Label.AF,
                        Label.NORMAL,
                        Label.NORMAL,
                        Label.NORMAL);
            case PAUSE ->
                analysis(
                        recording,
                        Opinion.LIKELY_TRUE,
                        List.of(new RhythmEvent(RhythmEvent.Type.PAUSE, new Span(12, 16), 0)),
                        Label.NORMAL,
                        Label.PAUSE,
                        Label.NORMAL,
                        Label.NORMAL,
                        Label.NORMAL,
                        Label.NORMAL);
            default -> analysis(recording, Opinion.UNCERTAIN, List.of(), Label.NORMAL);
        };
        return workspace.episodes().add(recording, analysis).id();
    }

    /**
     * Adds a minute without a trigger, with ventricular fibrillation from 12 to 17 s, a supraventricular run from 24 to
     * 28 s, an unsure AV block from 41 to 47 s, and a slow rate from 52 s on.
     */
    public static long addEventful(Workspace workspace, String name, double seconds) throws UserException {
        Recording recording = recording(name, "p1", name.hashCode(), seconds)
                .withFacts(new EpisodeFacts("p1", null, null, null, null, null, null));
        return workspace
                .episodes()
                .add(
                        recording,
                        eventful(
                                recording,
                                List.of(
                                        new Finding(
                                                Finding.Kind.VENTRICULAR_FIBRILLATION,
                                                new Span(12, 17),
                                                0,
                                                Double.NaN,
                                                true),
                                        new Finding(Finding.Kind.SUPRAVENTRICULAR_RUN, new Span(24, 28), 9, 130, true),
                                        new Finding(Finding.Kind.AV_BLOCK, new Span(41, 47), 6, 60, false))))
                .id();
    }

    public static Analysis eventful(Recording recording, List<Finding> findings) {
        Analysis plain = analysis(
                recording,
                Opinion.UNCERTAIN,
                List.of(new RhythmEvent(RhythmEvent.Type.BRADYCARDIA, new Span(52, 60), 35)),
                Label.NORMAL,
                Label.TACHYCARDIA,
                Label.NORMAL,
                Label.NORMAL,
                Label.NORMAL,
                Label.NORMAL);
        return new Analysis(
                "made " + findings.size(),
                plain.beats(),
                List.of(),
                plain.subEpisodes(),
                plain.events(),
                plain.alert(),
                List.of(),
                Beats.NONE,
                findings,
                UsualBeat.UNKNOWN);
    }

    /** Confirms every strip and signs off, as one key does. */
    public static Action signOff(Workspace workspace, long id, Verdict verdict) throws UserException {
        Episode episode = workspace.episodes().load(id);
        return workspace.decisions().signOff(List.of(Decisions.Closing.whole(episode, verdict)));
    }

    public static long add(Workspace workspace, Recording recording) throws UserException {
        return workspace.episodes().add(recording, analysis(recording)).id();
    }

    /** Starts a test class's main method in a Java process of its own. */
    public static Process process(Class<?> main, Path scratch, Object... arguments) throws IOException {
        return java(main, scratch, arguments).start();
    }

    public static ProcessBuilder java(Class<?> main, Path scratch, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-Dai.djl.offline=true",
                "-DOPT_OUT_TRACKING=true",
                "-Djava.io.tmpdir=" + scratch,
                "-Drhythmdesk.home=" + scratch.resolve("home"),
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    }
}
