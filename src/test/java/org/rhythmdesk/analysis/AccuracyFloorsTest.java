package org.rhythmdesk.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.SharedData;
import org.rhythmdesk.io.LabelTables;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.scoring.TypeScore;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.RecordSets;
import org.rhythmdesk.training.data.ValidationPatients;

/**
 * Holds the shipped models to {@code accuracy-floors.properties}, on the training patients whom the detector never saw. A
 * model that is to be shipped raises those floors to just under its own scores, and never lowers one without saying why.
 */
class AccuracyFloorsTest {
    private static final Span FIRST_MINUTES = new Span(0, 600);

    private static RecordSets heldOut() throws UserException {
        return new RecordSets(
                SharedData.path("ecg/more"), "train", ValidationPatients.read(SharedData.path("ecg"))::contains);
    }

    private static void hold(Map<String, Double> scores) throws IOException {
        Properties floors = new Properties();
        try (InputStream in = AccuracyFloorsTest.class.getResourceAsStream("accuracy-floors.properties")) {
            floors.load(in);
        }
        assertThat(new TreeMap<>(scores))
                .allSatisfy((name, score) -> assertThat(score)
                        .as("%s, among %s", name, scores)
                        .isGreaterThanOrEqualTo(Double.parseDouble(floors.getProperty(name))));
    }

    @Test
    void beatsAndTypesInTheFirstLeadOfHolters() throws Exception {
        TypeScore score = TypeScore.ZERO;
        for (RecordSets.Entry entry : heldOut().of("holter")) {
            Lead lead = entry.leads().get(0).slice(FIRST_MINUTES);
            Beats reference = AnnotationFile.beatsOf(AnnotationFile.read(entry.beside(".atr"), lead.rateHz()))
                    .within(FIRST_MINUTES);
            score = score.plus(TypeScore.of(reference, Detectors.traceDetector().detect(lead), seconds -> false));
        }
        hold(Map.of(
                "beats",
                score.beats().f1(),
                "ventricular",
                score.ventricular().f1(),
                "supraventricular",
                score.supraventricular().f1()));
    }

    @Test
    void pWavesThatCardiologistsMarked() throws Exception {
        BeatScore score = BeatScore.ZERO;
        for (RecordSets.Entry entry : heldOut().of("waves")) {
            if (entry.source().equals("ludb")) {
                List<Annotation> waves = AnnotationFile.read(entry.beside(".wave"), 128);
                double[] beats = AnnotationFile.beatsOf(waves).seconds();
                Span marked = new Span(beats[0], beats[beats.length - 1]);
                Beats reference = Beats.of(waves.stream()
                        .filter(wave -> wave.symbol() == 'p')
                        .mapToDouble(Annotation::seconds)
                        .toArray());
                score = score.plus(BeatScore.of(
                        reference.within(marked),
                        Detectors.traceDetector()
                                .read(entry.leads().get(0), null)
                                .pWaves()
                                .within(marked),
                        0.075));
            }
        }
        hold(Map.of("p-waves", score.f1()));
    }

    @Test
    void labelsAndTrueAlertsOfEpisodes() throws Exception {
        Path folder = SharedData.path("ecg/episodes/train");
        LabelTables tables = LabelTables.beside(folder);
        ValidationPatients heldOut = ValidationPatients.read(SharedData.path("ecg"));
        Confusion labels = new Confusion();
        Map<String, List<Boolean>> kept = new TreeMap<>();
        for (Path file : Listing.of(List.of(folder)).recordings()) {
            String name = FileNames.stem(file);
            if (!heldOut.contains(tables.entry(name).patient())) {
                continue;
            }
            Analysis analysis = Analyzer.standard().analyze(Recordings.read(file));
            for (SubEpisode strip : analysis.subEpisodes()) {
                Optional.ofNullable(tables.label(name, strip.span()))
                        .ifPresent(label -> labels.add(label, strip.suggestion().label(), 1));
            }
            if (Boolean.TRUE.equals(tables.entry(name).trueAlert())) {
                kept.computeIfAbsent(
                                analysis.alert().trigger() == Trigger.AF ? "true-af-alerts-kept" : "true-alarms-kept",
                                any -> new ArrayList<>())
                        .add(analysis.alert().opinion() != Opinion.LIKELY_FALSE);
            }
        }
        Map<String, Double> scores = new TreeMap<>();
        Stream.of(Label.values()).forEach(label -> scores.put("label-" + label.id(), labels.f1(label)));
        kept.forEach((name, outcomes) -> scores.put(name, share(outcomes)));
        hold(scores);
    }

    @Test
    void alertsOfTheSimulatedMonitor() throws Exception {
        Map<Boolean, List<Boolean>> right = Map.of(true, new ArrayList<>(), false, new ArrayList<>());
        for (RecordSets.Entry entry : heldOut().of("monitor")) {
            Opinion opinion = Analyzer.standard()
                    .analyze(Recordings.read(entry.header()))
                    .alert()
                    .opinion();
            right.get(entry.hasAny("true")).add(entry.hasAny("true") != (opinion == Opinion.LIKELY_FALSE));
        }
        hold(Map.of(
                "true-monitor-alerts-kept",
                share(right.get(true)),
                "false-monitor-alerts-caught",
                share(right.get(false))));
    }

    private static double share(List<Boolean> outcomes) {
        return Collections.frequency(outcomes, true) / (double) outcomes.size();
    }
}
