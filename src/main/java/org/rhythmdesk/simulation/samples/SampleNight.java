package org.rhythmdesk.simulation.samples;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.io.wfdb.WfdbWriter;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.simulation.monitor.Sensing;
import org.rhythmdesk.simulation.monitor.SimulatedMonitor;
import org.rhythmdesk.task.UserException;

/** The simulated episodes that ship with the product: one night's transmissions at a clinic. */
public final class SampleNight {
    private static final double RATE_HZ = 128;
    private static final LocalDateTime EVENING = LocalDateTime.of(2026, 12, 20, 19, 5);

    /** A simulated episode with what it truly shows. */
    public record Episode(Recording recording, String story, boolean trueAlert) {}

    private final List<Episode> episodes = new ArrayList<>();

    private SampleNight() {}

    public static List<Episode> episodes() {
        SampleNight night = new SampleNight();
        night.afAlerts();
        night.slowAlerts();
        night.otherAlerts();
        return night.episodes.stream()
                .sorted(Comparator.comparing(episode -> episode.recording.name()))
                .toList();
    }

    /** Writes each episode as a WFDB record with its true beats. */
    public static void write(Path folder) throws UserException {
        for (Episode episode : episodes()) {
            Recording recording = episode.recording;
            WfdbWriter.write(
                    folder.resolve(recording.name() + ".hea"),
                    List.of(recording.lead()),
                    recording.facts(),
                    List.of("Simulated, not a real patient. " + episode.story));
            AnnotationFile.write(
                    folder.resolve(recording.name() + ".atr"),
                    AnnotationFile.of(Objects.requireNonNull(recording.referenceBeats())),
                    RATE_HZ);
        }
    }

    private void afAlerts() {
        add(1, Trigger.AF, 30, true, "AF throughout.", ecg -> ecg.af(61, 96));
        add(
                1,
                Trigger.AF,
                40,
                true,
                "AF sets in after 20 s.",
                ecg -> ecg.sinus(19.5, 68).af(42, 112));
        add(2, Trigger.AF, 30, true, "Slow AF.", ecg -> ecg.af(61, 66));
        add(
                2,
                Trigger.AF,
                30,
                true,
                "AF with a burst of noise.",
                ecg -> ecg.af(61, 88).noise(new Span(42, 47), 0.1));
        add(
                1,
                Trigger.AF,
                20,
                true,
                "AF ends after 40 s.",
                ecg -> ecg.af(40, 104).sinus(22, 64));
        add(3, Trigger.AF, 30, false, "Atrial ectopy.", ecg -> ecg.ectopy(61, 72, 0.25, false));
        add(3, Trigger.AF, 30, false, "Occasional atrial ectopy.", ecg -> ecg.ectopy(61, 66, 0.14, false));
        add(4, Trigger.AF, 30, false, "Ventricular ectopy.", ecg -> ecg.ectopy(61, 76, 0.22, true));
        add(
                4,
                Trigger.AF,
                30,
                false,
                "Ventricular bigeminy.",
                ecg -> ecg.sinus(12, 70).ectopy(38, 70, 1, true).sinus(14, 70));
        add(
                5,
                Trigger.AF,
                30,
                false,
                "Sinus rhythm under noise.",
                ecg -> ecg.sinus(61, 74).noise(new Span(20, 40), 0.55));
        add(6, Trigger.AF, 30, false, "Tall T waves.", ecg -> ecg.tWaves(2.2).sinus(61, 62));
        add(
                7,
                Trigger.AF,
                30,
                false,
                "Ectopy and light noise.",
                ecg -> ecg.ectopy(61, 80, 0.15, false).noise(new Span(8, 15), 0.08));
    }

    private void slowAlerts() {
        add(
                8,
                Trigger.PAUSE,
                45,
                true,
                "Heart block: P waves go on for 4.6 s.",
                ecg -> ecg.sinus(42, 68).pause(4.6, true).sinus(15, 62));
        add(
                8,
                Trigger.PAUSE,
                35,
                true,
                "Heart block of 7.2 s.",
                ecg -> ecg.sinus(31, 72).pause(7.2, true).sinus(23, 58));
        add(
                9,
                Trigger.PAUSE,
                35,
                true,
                "Sinus arrest of 3.8 s.",
                ecg -> ecg.sinus(32, 56).pause(3.8, false).sinus(26, 52));
        add(
                2,
                Trigger.PAUSE,
                34,
                true,
                "AF ends in a pause.",
                ecg -> ecg.af(31, 102).pause(5.1, false).sinus(26, 54));
        addMonitored(
                5,
                35,
                "Undersensing: the R waves shrink with posture.",
                70,
                SimulatedMonitor.Mishap.POSTURE,
                new Span(31, 41));
        addMonitored(
                7,
                27,
                "Undersensing after a change of posture.",
                64,
                SimulatedMonitor.Mishap.POSTURE,
                new Span(23, 70));
        addMonitored(10, 45, "An electrode loses contact.", 78, SimulatedMonitor.Mishap.LOST_CONTACT, new Span(42, 49));
        add(
                9,
                Trigger.BRADYCARDIA,
                35,
                true,
                "Sinus bradycardia.",
                ecg -> ecg.sinus(20, 48).sinus(28, 33).sinus(16, 46));
        add(
                4,
                Trigger.BRADYCARDIA,
                30,
                false,
                "Bigeminy, of which the device saw half.",
                ecg -> ecg.ectopy(61, 68, 1, true));
        add(
                10,
                Trigger.RATE_DROP,
                36,
                true,
                "The rate falls from 96 to 46.",
                ecg -> ecg.sinus(30, 96).sinus(2, 70).sinus(31, 46));
        add(
                6,
                Trigger.RATE_DROP,
                36,
                false,
                "Small beats at a steady rate.",
                ecg -> ecg.sinus(30, 82).amplitude(0.35).sinus(32, 80));
    }

    private void otherAlerts() {
        add(
                11,
                Trigger.TACHYCARDIA,
                27,
                true,
                "Ventricular tachycardia.",
                ecg -> ecg.ectopy(20, 74, 0.1, true).tachycardia(19, 184, true).sinus(23, 80));
        add(
                12,
                Trigger.TACHYCARDIA,
                27,
                true,
                "Supraventricular tachycardia.",
                ecg -> ecg.sinus(20, 78).tachycardia(41, 172, false));
        add(
                11,
                Trigger.TACHYCARDIA,
                35,
                true,
                "A fast, monomorphic ventricular tachycardia.",
                ecg -> ecg.sinus(30, 76).fibrillation(18, true).sinus(14, 66));
        add(
                5,
                Trigger.TACHYCARDIA,
                35,
                false,
                "Muscle noise.",
                ecg -> ecg.sinus(61, 82).noise(new Span(28, 39), 0.11));
        add(
                6,
                Trigger.TACHYCARDIA,
                30,
                false,
                "Tall T waves, counted twice.",
                ecg -> ecg.tWaves(2.4).sinus(61, 88));
        add(12, Trigger.PATIENT, 50, false, "Palpitations: single early beats.", ecg -> ecg.ectopy(61, 84, 0.08, true));
        add(3, Trigger.PATIENT, 20, false, "A short episode of sinus rhythm.", ecg -> ecg.sinus(25, 71), 24);
    }

    /** Adds a false pause that a simulated monitor raises on sinus rhythm. */
    private void addMonitored(
            int patient, double triggerSeconds, String story, double bpm, SimulatedMonitor.Mishap mishap, Span span) {
        add(patient, Trigger.PAUSE, triggerSeconds, false, story, ecg -> ecg.sinus(61, bpm));
        Recording heart = episodes.remove(episodes.size() - 1).recording;
        SimulatedMonitor.Stored stored = new SimulatedMonitor(new Random(1000L * patient), Sensing.USUAL)
                .record(heart.lead(), null, Objects.requireNonNull(heart.referenceBeats()), mishap, span);
        if (stored.trigger() != Trigger.PAUSE) {
            throw new IllegalStateException("The simulated monitor raises no pause alert for: " + story);
        }
        episodes.add(new Episode(heart.withLead(stored.lead()), story, false));
    }

    private void add(
            int patient,
            Trigger trigger,
            double triggerSeconds,
            boolean trueAlert,
            String story,
            UnaryOperator<SimulatedEcg> script) {
        add(patient, trigger, triggerSeconds, trueAlert, story, script, 60);
    }

    private void add(
            int patient,
            Trigger trigger,
            double triggerSeconds,
            boolean trueAlert,
            String story,
            UnaryOperator<SimulatedEcg> script,
            double durationSeconds) {
        // Multiplying by a prime deals the episodes out over the night, so that like ones do not come together.
        int slot = episodes.size() * 7 % 30;
        EpisodeFacts facts = new EpisodeFacts(
                String.format(Locale.ROOT, "sim-p%02d", patient),
                null,
                null,
                EVENING.plusMinutes(23L * slot + patient),
                trigger,
                triggerSeconds,
                "Simulated monitor");
        SimulatedEcg ecg = script.apply(new SimulatedEcg(patient, episodes.size()));
        Recording recording = ecg.recording(
                        String.format(Locale.ROOT, "simulated-%02d", slot + 1), RATE_HZ, durationSeconds)
                .withReferenceBeats(ecg.typedBeats(durationSeconds));
        episodes.add(new Episode(recording.withFacts(facts), story, trueAlert));
    }
}
