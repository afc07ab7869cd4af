package org.rhythmdesk.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.signals.Signals;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.quality.Ceemd;
import org.rhythmdesk.quality.LeadFaults;
import org.rhythmdesk.quality.NoiseDetector;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** Times each stage of the default analysis and the whole of it, one recording at a time. */
public final class StageSpeed {
    private static final int MOST_RECORDINGS = 300;
    private static final int CEEMD_RUNS = 40;

    private record Prepared(Path file, Recording recording, Analysis analysis, MeasuredLead measured) {}

    private StageSpeed() {}

    /** Uses the recordings of about a minute if there are any, since the targets are stated for those. */
    public static void measure(
            List<Path> files,
            ReadOptions options,
            Analyzer analyzer,
            BeatDetector detector,
            Consumer<UserException> refused,
            Consumer<Timing> out)
            throws UserException {
        FeatureSet features = FeatureSet.withId(analyzer.atlas().featureSetId()).orElseThrow();
        List<Prepared> all = Batch.collect(
                files.subList(0, Math.min(files.size(), 2 * MOST_RECORDINGS)),
                file -> {
                    Recording recording = Recordings.read(file, options);
                    return new Prepared(
                            file,
                            recording,
                            analyzer.analyze(recording),
                            Signals.measure(recording.lead(), Corrections.NONE, detector, features)
                                    .measured());
                },
                refused,
                Progress.NONE);
        List<Prepared> minutes = all.stream()
                .filter(one -> Math.abs(one.recording.lead().durationSeconds() - 60) < 2)
                .limit(MOST_RECORDINGS)
                .toList();
        List<Prepared> used = minutes.isEmpty() ? all : minutes;
        if (used.isEmpty()) {
            return;
        }
        NoiseDetector noise = analyzer.atlas().isAsPublished() ? NoiseDetector.PUBLISHED : NoiseDetector.STANDARD;
        out.accept(Timing.of("Reading", used, 0.5, one -> Recordings.read(one.file, options)));
        out.accept(Timing.of("Lead faults", used, 0.2, one -> LeadFaults.find(one.recording.lead())));
        out.accept(Timing.of("Beats", used, 2, one -> detector.detect(one.recording.lead())));
        out.accept(Timing.of("Noise", used, 0.5, one -> noise.find(one.recording.lead(), one.analysis.beats())));
        out.accept(Timing.of("Features", used, 2, one -> features.of(one.measured)));
        out.accept(Timing.of(
                "Placing in the atlas",
                used,
                0.5,
                one -> one.analysis.subEpisodes().stream()
                        .map(subEpisode -> analyzer.atlas().place(subEpisode.features()))
                        .toList()));
        out.accept(Timing.of(
                minutes.isEmpty() ? "The whole analysis of a recording" : "The whole analysis of a 60 s episode",
                used,
                1,
                one -> analyzer.analyze(one.recording)));
        out.accept(Timing.of("Beats by the vote", used, 1, one -> new Vote().detect(one.recording.lead())));
        List<float[]> strips = used.stream()
                .limit(CEEMD_RUNS)
                .map(one -> MonitorBand.of(one.recording.lead().slice(new Span(0, 10))))
                .toList();
        out.accept(Timing.of(
                "CEEMD as published, 10 s at 128 Hz",
                strips,
                1,
                strip -> Ceemd.PUBLISHED.modes(strip, NoiseDetector.MODES)));
    }
}
