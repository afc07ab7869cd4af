package org.rhythmdesk.evaluation.clinic;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.RecordSets;

/** Scores P waves, fibrillation, flutter, lost signal and bad leads on the sets that label them. */
public record FindingReport(RecordSets records, Analyzer analyzer, Lines out) {
    private static final double P_TOLERANCE_SECONDS = 0.075;

    /** The resting ECGs' lead that is nearest to a monitor's. Unasked, a reader would choose lead II. */
    private static final String CHEST_VECTOR = "V2-V3";

    public void print() throws UserException {
        printPWaves();
        printAlerts();
        printResting();
        printQuality();
    }

    /** A record is scored from its first marked QRS complex to its last. */
    private void printPWaves() throws UserException {
        BeatScore score = BeatScore.ZERO;
        for (RecordSets.Entry entry : records.of("waves")) {
            if (entry.source().equals("ludb")) {
                Recording recording = Recordings.read(entry.header());
                List<Annotation> waves = AnnotationFile.read(
                        entry.header().resolveSibling(FileNames.stem(entry.header()) + ".wave"),
                        recording.lead().rateHz());
                double[] beats = AnnotationFile.beatsOf(waves).seconds();
                Span marked = beats.length == 0 ? new Span(0, 0) : new Span(beats[0], beats[beats.length - 1]);
                Beats reference = Beats.of(waves.stream()
                        .filter(wave -> wave.symbol() == 'p')
                        .mapToDouble(Annotation::seconds)
                        .toArray());
                score = score.plus(BeatScore.of(
                        reference.within(marked),
                        analyzer.analyze(recording).pWaves().within(marked),
                        P_TOLERANCE_SECONDS));
            }
        }
        out.print(
                "P waves on ludb, leads II and V1 to V3, within 75 ms: F1 %.3f; %d found, %d missed, %d invented",
                score.f1(), score.found(), score.missed(), score.invented());
    }

    private void printAlerts() throws UserException {
        List<Analysis> fibrillation = analyses("alerts", entry -> entry.tags().contains("fibrillation"));
        out.print(
                "Ventricular fibrillation in alerts: named in %d of %d; %d dismissible",
                count(fibrillation, analysis -> holds(analysis, Finding.Kind.VENTRICULAR_FIBRILLATION)),
                fibrillation.size(),
                count(
                        fibrillation,
                        analysis -> analysis.alert() != null && analysis.alert().dismissible()));
        List<Analysis> lost = analyses("alerts", entry -> entry.source().equals("afpdb"));
        out.print(
                "False pause alerts from a lost signal: a pause is suggested in %d of %d; %d likely false",
                count(lost, analysis -> suggests(analysis, Label.PAUSE)),
                lost.size(),
                count(
                        lost,
                        analysis -> analysis.alert() != null && analysis.alert().opinion() == Opinion.LIKELY_FALSE));
    }

    private void printResting() throws UserException {
        List<Analysis> flutter = analyses("resting", entry -> entry.tags().contains("flutter"));
        out.print(
                "Atrial flutter on " + CHEST_VECTOR
                        + ": named in %d of %d; named, or suggested as AF or tachycardia, in %d",
                count(flutter, analysis -> holds(analysis, Finding.Kind.ATRIAL_FLUTTER)),
                flutter.size(),
                count(
                        flutter,
                        analysis -> holds(analysis, Finding.Kind.ATRIAL_FLUTTER)
                                || suggests(analysis, Label.AF)
                                || suggests(analysis, Label.TACHYCARDIA)));
        List<Analysis> sinus = analyses(
                "resting",
                entry -> entry.tags().contains("sinus") || entry.tags().contains("sinus-arrhythmia"));
        out.print(
                "Sinus rhythm on " + CHEST_VECTOR + ": %d of %d called AF or pause",
                count(sinus, analysis -> suggests(analysis, Label.AF) || suggests(analysis, Label.PAUSE)),
                sinus.size());
    }

    private void printQuality() throws UserException {
        List<Analysis> bad = new ArrayList<>();
        List<Analysis> good = new ArrayList<>();
        for (RecordSets.Entry entry : records.of("quality")) {
            for (Lead lead : Recordings.readEcgLeads(entry.header(), ReadOptions.DEFAULT, warning -> {})) {
                if (Range.of(lead.millivolts()).width() > 0) {
                    (entry.tags().contains("bad-" + lead.name()) ? bad : good)
                            .add(analyzer.analyze(Recording.of(lead.name(), lead)));
                }
            }
        }
        out.print(
                "Leads called noise: %d of %d bad ones that are not flat; %d of %d good ones",
                count(bad, analysis -> suggests(analysis, Label.NOISE)),
                bad.size(),
                count(good, analysis -> suggests(analysis, Label.NOISE)),
                good.size());
    }

    /** Prints the RMSSD of the analysis's beats beside that of a recording's reference beats. */
    public void printRmssd(Path header) throws UserException {
        Recording recording = Recordings.read(header);
        ToDoubleFunction<Beats> rmssd = beats -> {
            double[] intervals = beats.intervalsSeconds();
            return 1000
                    * Math.sqrt(Sample.of(1, intervals.length, i -> Math.pow(intervals[i] - intervals[i - 1], 2))
                            .mean());
        };
        out.print(
                "RMSSD of all beats of record %s: %.1f ms, against the reference's %.1f ms",
                recording.name(),
                rmssd.applyAsDouble(analyzer.analyze(recording).beats()),
                rmssd.applyAsDouble(Objects.requireNonNullElse(recording.referenceBeats(), Beats.NONE)));
    }

    /** Prints what is named in the episodes that were cut from malignant ventricular rhythms and hold a tachycardia. */
    public static void printVentricular(List<ScoredEpisode> episodes, Lines out) {
        List<Analysis> all = episodes.stream()
                .filter(episode -> episode.entry().source().equals("vfdb")
                        && episode.labels().contains(Label.TACHYCARDIA))
                .map(ScoredEpisode::analysis)
                .toList();
        if (!all.isEmpty()) {
            out.print(
                    "  Of %d vfdb episodes with a tachycardia, %d have fibrillation named, and %d that or a ventricular run; %d dismissible",
                    all.size(),
                    count(all, analysis -> holds(analysis, Finding.Kind.VENTRICULAR_FIBRILLATION)),
                    count(
                            all,
                            analysis -> holds(analysis, Finding.Kind.VENTRICULAR_FIBRILLATION)
                                    || holds(analysis, Finding.Kind.VENTRICULAR_RUN)),
                    count(
                            all,
                            analysis ->
                                    analysis.alert() != null && analysis.alert().dismissible()));
        }
    }

    private List<Analysis> analyses(String set, Predicate<RecordSets.Entry> wanted) throws UserException {
        List<Analysis> analyses = new ArrayList<>();
        for (RecordSets.Entry entry : records.of(set)) {
            if (wanted.test(entry)) {
                analyses.add(analyzer.analyze(Recordings.read(
                        entry.header(), ReadOptions.DEFAULT.withChannel(set.equals("resting") ? CHEST_VECTOR : null))));
            }
        }
        return analyses;
    }

    private static long count(List<Analysis> analyses, Predicate<Analysis> test) {
        return analyses.stream().filter(test).count();
    }

    private static boolean holds(Analysis analysis, Finding.Kind kind) {
        return analysis.findings().stream().anyMatch(finding -> finding.kind() == kind);
    }

    private static boolean suggests(Analysis analysis, Label label) {
        return analysis.subEpisodes().stream()
                .anyMatch(subEpisode -> subEpisode.suggestion().label() == label);
    }
}
