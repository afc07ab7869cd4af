package org.rhythmdesk.benchmark;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.io.Exports;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** Times the work that grows with a recording's length or with their number. */
public record ScaleSpeed(Consumer<String> out) {
    private static final double RATE_HZ = 360;
    private static final double DAY_HOURS = 24;

    /** A simulated half hour at 360 Hz. */
    public static Lead simulatedLead() {
        return new SimulatedEcg(3, 1)
                .ectopy(1801, 72, 0.05, true)
                .recording("simulated", RATE_HZ, 1800)
                .lead();
    }

    /** Reads each format at two sizes, one ten times the other. */
    public void reading(Path scratch) throws UserException {
        Lead source = simulatedLead();
        for (int tenths : new int[] {1, 10}) {
            Lead lead = repeated(source, DAY_HOURS * tenths / 10);
            List<Lead> two = List.of(lead, new Lead("ECG 2", RATE_HZ, lead.millivolts()));
            int rows = 100_000 * tenths;
            read(
                    String.format(Locale.ROOT, "WFDB, two leads, %.1f h", DAY_HOURS * tenths / 10),
                    scratch.resolve("record" + tenths + ".hea"),
                    two);
            read(
                    String.format(Locale.ROOT, "EDF, two leads, %.1f h", DAY_HOURS * tenths / 10),
                    scratch.resolve("record" + tenths + ".edf"),
                    two);
            read(
                    String.format(Locale.ROOT, "CSV, %,d rows", rows),
                    scratch.resolve("record" + tenths + ".csv"),
                    List.of(lead.slice(new Span(0, rows / RATE_HZ))));
        }
    }

    /** Finds the beats of 24 h, made by repeating a lead. */
    public void beats(Lead source, List<String> detectors) throws UserException {
        Lead day = repeated(source, DAY_HOURS);
        for (String name : detectors) {
            BeatDetector detector = Detectors.named(name, Kind.ICM);
            out.accept(Timing.of(
                            String.format(Locale.ROOT, "Beats of 24 h at %.0f Hz by %s", day.rateHz(), name),
                            Collections.nCopies(3, day),
                            0.5,
                            detector::detect)
                    .toString());
        }
    }

    /** Analyses one day and then seven. */
    public void week(Lead source, Analyzer analyzer) throws UserException {
        for (int days : new int[] {1, 7}) {
            Recording recording = Recording.of("long", repeated(source, DAY_HOURS * days));
            double seconds =
                    Timing.of("", List.of(recording), 0, analyzer::analyze).medianMilliseconds() / 1e3;
            out.accept(String.format(
                    Locale.ROOT,
                    "The whole analysis of %d d at %.0f Hz: %.1f s, %.1f s a day; peak resident memory %s",
                    days,
                    source.rateHz(),
                    seconds,
                    seconds / days,
                    ProcessMemory.PEAK_RESIDENT.text()));
        }
    }

    /** Reads and analyses the files repeatedly, and reports the memory at each fifth of the way. */
    public void memory(List<Path> files, Analyzer analyzer, int episodes, Consumer<UserException> refused) {
        for (int part = 1; part <= 5 && !files.isEmpty(); part++) {
            List<Path> batch = IntStream.range((part - 1) * episodes / 5, part * episodes / 5)
                    .mapToObj(i -> files.get(i % files.size()))
                    .toList();
            Batch.run(
                    batch,
                    file -> analyzer.analyze(Recordings.read(file)),
                    (file, analysis) -> {},
                    (file, refusal) -> refused.accept(refusal),
                    Progress.NONE);
            out.accept(String.format(
                    Locale.ROOT,
                    "Resident memory after %,d episodes: %s",
                    part * episodes / 5,
                    ProcessMemory.RESIDENT.text()));
        }
    }

    private void read(String name, Path file, List<Lead> leads) throws UserException {
        Exports.signals(file, leads, EpisodeFacts.NONE);
        out.accept(Timing.of(name, Collections.nCopies(5, file), 0.5, Recordings::read)
                .toString());
    }

    private static Lead repeated(Lead source, double hours) {
        float[] samples = new float[(int) (hours * 3600 * source.rateHz())];
        for (int at = 0; at < samples.length; at += source.length()) {
            System.arraycopy(source.millivolts(), 0, samples, at, Math.min(source.length(), samples.length - at));
        }
        return source.withMillivolts(samples);
    }
}
