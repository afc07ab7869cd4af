package org.rhythmdesk.training.opinions;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.opinions.Testimony;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.io.LabelTables;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.scoring.MitBih;
import org.rhythmdesk.simulation.Draws;
import org.rhythmdesk.simulation.monitor.Sensing;
import org.rhythmdesk.simulation.monitor.SimulatedMonitor;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.RecordSets;
import org.rhythmdesk.training.data.ValidationPatients;

/**
 * Gathers alerts of known truth from the held-out training patients: the recorded ones, the same as a monitor would store
 * them, and those that a simulated monitor raises on their Holter recordings.
 *
 * @param data the folder that holds {@code mitdb}, {@code episodes} and {@code more}
 */
public record CalibrationAlerts(Path data, Analyzer analyzer, long seed) {
    private static final int MINUTES_PER_HOLTER = 80;
    private static final int SLOWED_EVERY = 5;

    /** An alert, and whether it is true. A recorded one counts for more than a simulated one. */
    public record Known(
            Recording recording, String patient, Testimony testimony, boolean trueAlert, boolean simulated) {}

    private record Pending(
            Recording recording, String patient, Trigger trigger, boolean trueAlert, boolean simulated) {}

    public List<Known> read(Consumer<UserException> refused, Progress progress) throws UserException {
        ValidationPatients heldOut = ValidationPatients.read(data);
        RecordSets sets = new RecordSets(data.resolve("more"), "train", heldOut::contains);
        Random random = new Random(seed);
        List<Pending> alerts = new ArrayList<>();
        Path folder = data.resolve("episodes/train");
        LabelTables tables = LabelTables.beside(folder);
        for (Path file : Listing.of(List.of(folder)).recordings()) {
            LabelTables.Entry entry = tables.entry(FileNames.stem(file));
            if (entry.trueAlert() != null && heldOut.contains(entry.patient())) {
                addRecorded(alerts, file, entry.patient(), entry.trueAlert());
            }
        }
        for (String set : List.of("handheld", "monitor", "alerts")) {
            for (RecordSets.Entry entry : sets.of(set)) {
                if (entry.hasAny("true", "false")) {
                    addRecorded(alerts, entry.header(), entry.patient(), entry.hasAny("true"));
                }
            }
        }
        SimulatedMonitor monitor = new SimulatedMonitor(random, Sensing.USUAL);
        for (Pending alert : List.copyOf(alerts)) {
            Lead lead = alert.recording.lead();
            if (alert.trigger == Trigger.AF) {
                Lead stored = monitor.record(lead, null, Beats.NONE, SimulatedMonitor.Mishap.NONE, new Span(0, 0))
                        .lead();
                alerts.add(new Pending(
                        alert.recording.withLead(stored), alert.patient, alert.trigger, alert.trueAlert, true));
            }
        }
        List<RecordSets.Entry> holters = new ArrayList<>(sets.of("holter"));
        for (Path header : MitBih.headers(data.resolve("mitdb"), MitBih.DS1)) {
            holters.add(new RecordSets.Entry(header, "mitdb-" + FileNames.stem(header), "mitdb", List.of()));
        }
        for (RecordSets.Entry holter : holters) {
            if (heldOut.contains(holter.patient())) {
                addSimulated(alerts, holter, monitor);
            }
        }
        return Batch.collect(
                alerts,
                alert -> new Known(
                        alert.recording,
                        alert.patient,
                        Testimony.of(
                                alert.trigger, analyzer.evidence(alert.recording, Corrections.NONE, new ArrayList<>())),
                        alert.trueAlert,
                        alert.simulated),
                refused,
                progress);
    }

    private static void addRecorded(List<Pending> alerts, Path file, String patient, boolean trueAlert)
            throws UserException {
        Recording recording = Recordings.read(file);
        Trigger trigger = recording.facts().trigger();
        if (trigger != null) {
            alerts.add(new Pending(recording, patient, trigger, trueAlert, false));
        }
    }

    private static void addSimulated(List<Pending> alerts, RecordSets.Entry holter, SimulatedMonitor monitor)
            throws UserException {
        Random random = monitor.random();
        List<Lead> leads = holter.leads();
        Beats beats = AnnotationFile.beatsOf(AnnotationFile.read(holter.beside(".atr"), MonitorBand.RATE_HZ));
        for (int i = 0; i < MINUTES_PER_HOLTER; i++) {
            double start = Math.floor(random.nextDouble(leads.get(0).durationSeconds() - 61));
            Span minute = new Span(start, start + 60);
            Beats own = beats.within(minute).shifted(-start);
            // Annotators leave beats unmarked where they cannot read the trace, so such a minute's truth is unknown.
            if (own.count() < 30
                    || own.seconds()[0] > 2
                    || own.seconds()[own.count() - 1] < 58
                    || Arrays.stream(own.intervalsSeconds()).anyMatch(interval -> interval > 2.5)) {
                continue;
            }
            double onset = random.nextDouble(15, 40);
            var mishap = Draws.any(random, List.of(SimulatedMonitor.Mishap.values()));
            // The Holters hold few slow rates, so some minutes are played slowly, and are put forward as alerts for
            // one.
            boolean slowed = i % SLOWED_EVERY == 0;
            double speed = slowed ? Math.min(1, random.nextDouble(28, 75) / own.count()) : 1;
            Function<Lead, Lead> played = lead -> new Lead(
                            lead.name(),
                            lead.rateHz() * speed,
                            lead.slice(minute).millivolts())
                    .slice(new Span(0, 60));
            Beats heart = Beats.of(Arrays.stream(own.seconds())
                            .map(seconds -> seconds / speed)
                            .toArray())
                    .withTypes(beat -> own.types()[beat])
                    .within(new Span(0, 60));
            SimulatedMonitor.Stored stored = monitor.record(
                    played.apply(leads.get(i % leads.size())),
                    played.apply(leads.get((i + 1) % leads.size())),
                    heart,
                    slowed
                            ? Draws.any(random, List.of(SimulatedMonitor.Mishap.NONE, SimulatedMonitor.Mishap.POSTURE))
                            : mishap,
                    new Span(onset, onset + Draws.logUniform(random, 3, 16)));
            Trigger trigger = slowed ? Trigger.BRADYCARDIA : stored.trigger();
            Boolean truth = trigger == null ? null : SimulatedMonitor.truth(trigger, stored.beats(), 60);
            if (trigger != null && truth != null) {
                alerts.add(new Pending(
                        Recording.of(FileNames.stem(holter.header()) + "@" + (int) start + " " + mishap, stored.lead()),
                        holter.patient(),
                        trigger,
                        truth,
                        true));
            }
        }
    }
}
