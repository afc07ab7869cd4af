package org.rhythmdesk.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.rhythmdesk.recording.Label.AF;
import static org.rhythmdesk.recording.Label.NOISE;
import static org.rhythmdesk.recording.Label.NORMAL;
import static org.rhythmdesk.recording.Label.PAUSE;
import static org.rhythmdesk.recording.Label.TACHYCARDIA;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.SharedData;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.evaluation.clinic.HardCases;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.review.triage.Triage;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Suggestion;
import org.rhythmdesk.simulation.Noises;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.simulation.samples.SampleNight;
import org.rhythmdesk.task.UserException;

class AnalyzerTest {
    private static final Recording SINUS = Simulated.sinus(128, 60);

    private static Analysis analyze(Recording recording) throws UserException {
        return Analyzer.standard().analyze(recording);
    }

    private static List<Label> labels(Analysis analysis) {
        return analysis.subEpisodes().stream()
                .map(subEpisode -> subEpisode.suggestion().label())
                .toList();
    }

    private static Recording triggered(SimulatedEcg ecg, Trigger trigger) {
        return ecg.recording("episode", 128, 60)
                .withFacts(new EpisodeFacts(null, null, null, null, trigger, null, null));
    }

    @Test
    void anEpisodeFromAPictureIsNeverDismissible() throws UserException {
        Recording falseAlert = triggered(new SimulatedEcg(1, 1).sinus(61, 70), Trigger.AF);
        assertThat(Stream.of(Provenance.Medium.VECTOR, Provenance.Medium.PICTURE))
                .map(medium -> analyze(falseAlert.withProvenance(
                                new Provenance(medium, List.of(), 0, "", "", List.of(), List.of(), List.of())))
                        .alert())
                .extracting(Alert::opinion, Alert::dismissible)
                .containsExactly(tuple(Opinion.LIKELY_FALSE, true), tuple(Opinion.LIKELY_FALSE, false));
    }

    @ParameterizedTest
    @CsvSource({"110, NSNSN, true", "110, NSSSN, false", "110, NSVSN, false", "80, NSSSN, true"})
    void aFastRunOfEctopicBeatsOfAnyKindIsNeverDismissible(double bpm, String letters, boolean dismissible)
            throws UserException {
        Recording recording = triggered(new SimulatedEcg(1, 1).sinus(61, bpm), Trigger.AF);
        BeatType[] types = letters.chars()
                .mapToObj(letter -> Stream.of(BeatType.values())
                        .filter(type -> type.letter() == letter)
                        .findFirst()
                        .orElseThrow())
                .toArray(BeatType[]::new);
        Beats retyped = Beats.of(Arrays.copyOfRange(analyze(recording).beats().seconds(), 30, 35))
                .withTypes(i -> types[i]);
        Alert alert = Analyzer.standard()
                .analyze(recording, new Corrections(null, List.of(), retyped))
                .alert();
        assertThat(alert.opinion()).isEqualTo(Opinion.LIKELY_FALSE);
        assertThat(alert.dismissible()).isEqualTo(dismissible);
    }

    @Test
    void aPacedRhythmNeverRefutesAPauseAlert() throws UserException {
        Alert alert = analyze(triggered(new SimulatedEcg(1, 1).paced(61, 70), Trigger.PAUSE))
                .alert();
        assertThat(alert.opinion()).isEqualTo(Opinion.UNCERTAIN);
        assertThat(alert.grounds().kind()).isEqualTo(Reason.Kind.CAPTURE_UNKNOWN);
    }

    @Test
    void aVentricularRunKeepsASlowRateAlertUncertain() throws UserException {
        Alert alert = analyze(triggered(
                        new SimulatedEcg(2, 1)
                                .sinus(23, 70)
                                .tachycardia(5, 160, true)
                                .sinus(40, 70),
                        Trigger.BRADYCARDIA))
                .alert();
        assertThat(alert.opinion()).isEqualTo(Opinion.UNCERTAIN);
        assertThat(alert.reason()).contains("entricular run");
    }

    @Test
    void aShortBurstOfFibrillationWavesIsNamedAndNotShaded() throws UserException {
        for (int patient = 1; patient <= 4; patient++) {
            Analysis analysis = analyze(triggered(
                    new SimulatedEcg(patient, 1)
                            .sinus(23, 70)
                            .fibrillation(2, true)
                            .sinus(40, 70),
                    Trigger.AF));
            assertThat(analysis.findings())
                    .extracting(Finding::kind)
                    .containsAnyOf(Finding.Kind.VENTRICULAR_RUN, Finding.Kind.VENTRICULAR_FIBRILLATION);
            assertThat(analysis.alert().dismissible()).isFalse();
            assertThat(SpanSet.of(analysis.noise(), any -> true).overlapSeconds(new Span(23, 26)))
                    .isLessThan(1);
        }
    }

    @Test
    void aShortLastPieceJoinsTheOneBefore() {
        assertThat(Span.subEpisodes(24.9)).containsExactly(new Span(0, 10), new Span(10, 24.9));
        assertThat(Span.subEpisodes(25)).endsWith(new Span(20, 25));
        assertThat(Span.subEpisodes(3)).containsExactly(new Span(0, 3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"default", "paper"})
    void aDeadLeadIsNoiseAndNeverAPause(String atlas) throws UserException {
        for (double value : new double[] {Double.NaN, 0, 10}) {
            Analysis analysis = Analyzer.of(Atlas.named(atlas))
                    .analyze(Simulated.changed(SINUS, (s, mv) -> s > 21 && s < 33 ? value : mv));
            assertThat(labels(analysis).get(2)).isEqualTo(NOISE);
            assertThat(labels(analysis).get(3)).isNotEqualTo(PAUSE);
            assertThat(analysis.events()).noneMatch(event -> event.type() == RhythmEvent.Type.PAUSE);
        }
    }

    @Test
    void aPauseBelongsToTheSubEpisodeThatHoldsMostOfIt() throws UserException {
        for (int patient = 1; patient <= 6; patient++) {
            SimulatedEcg ecg = new SimulatedEcg(patient, 2)
                    .sinus(28.3, 90)
                    .pause(3.6, patient % 2 == 0)
                    .sinus(30, 70);
            Analysis analysis = analyze(ecg.recording("pause", 128, 60));
            assertThat(labels(analysis)).containsExactly(NORMAL, NORMAL, NORMAL, PAUSE, NORMAL, NORMAL);
            assertThat(analysis.subEpisodes().get(3).suggestion().confident()).isTrue();
            assertThat(analysis.events())
                    .singleElement()
                    .satisfies(event -> assertThat(event.describe()).isEqualTo("Pause 3.6 s"));
        }
    }

    @Test
    void asystoleToTheEndOrThroughoutIsAPause() throws UserException {
        assertThat(labels(analyze(
                        new SimulatedEcg(1, 1).sinus(19, 70).pause(50, false).recording("end", 128, 60))))
                .endsWith(PAUSE, PAUSE, PAUSE, PAUSE);
        for (int patient = 1; patient <= 8; patient++) {
            assertThat(labels(analyze(new SimulatedEcg(patient, 1)
                            .pause(70, patient % 2 == 0)
                            .recording("all", 128, 60))))
                    .as("patient " + patient)
                    .containsOnly(PAUSE);
        }
    }

    @Test
    void flutterAndFibrillationOfTheVentriclesAreTachycardia() throws UserException {
        for (int patient = 1; patient <= 6; patient++) {
            Analysis analysis = analyze(triggered(
                    new SimulatedEcg(patient, 3).sinus(19, 80).fibrillation(45, patient % 2 == 0), Trigger.PAUSE));
            assertThat(labels(analysis))
                    .containsExactly(NORMAL, NORMAL, TACHYCARDIA, TACHYCARDIA, TACHYCARDIA, TACHYCARDIA);
            assertThat(analysis.alert().reason()).isNotEmpty();
            assertThat(analysis.alert().dismissible()).isFalse();
            assertThat(analysis.findings())
                    .extracting(Finding::kind)
                    .containsAnyOf(Finding.Kind.VENTRICULAR_FIBRILLATION, Finding.Kind.VENTRICULAR_RUN);
            assertThat(SpanSet.of(analysis.noise(), span -> true).share(new Span(22, 60)))
                    .isLessThan(0.1);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {4, 6})
    void secondsOfVentricularFlutterAreNotOutvotedByAMinuteOfAf(double seconds) throws UserException {
        for (int patient = 1; patient <= 4; patient++) {
            Analysis analysis = analyze(triggered(
                    new SimulatedEcg(patient, 1).af(60 - seconds, 90).fibrillation(seconds + 1, true),
                    Trigger.TACHYCARDIA));
            Suggestion last = analysis.subEpisodes().get(5).suggestion();
            assertThat(last.grounds())
                    .extracting(Reason::kind)
                    .doesNotContain(Reason.Kind.NO_BEAT, Reason.Kind.NOISE_FOR);
            assertThat(last.label() == Label.TACHYCARDIA || seconds < 5 && !last.confident())
                    .as("patient " + patient)
                    .isTrue();
            assertThat(analysis.events()).extracting(RhythmEvent::type).contains(RhythmEvent.Type.TACHYCARDIA);
            assertThat(analysis.alert().opinion()).isEqualTo(Opinion.LIKELY_TRUE);
        }
    }

    @Test
    void theOnsetAndEndOfARunAreMarked() throws UserException {
        SimulatedEcg ecg =
                new SimulatedEcg(4, 1).sinus(14, 70).tachycardia(22, 180, false).sinus(26, 70);
        RhythmEvent run = analyze(ecg.recording("run", 128, 60)).events().get(0);
        assertThat(run.span().startSeconds())
                .isCloseTo(ecg.stretches().get(0).span().startSeconds(), within(0.4));
        assertThat(run.span().endSeconds())
                .isCloseTo(ecg.stretches().get(0).span().endSeconds(), within(0.4));
        assertThat(run.rateBpm()).isCloseTo(180, within(3.0));
    }

    @Test
    void afThatEndsInAPauseEndsThereAndIsNoRateDrop() throws UserException {
        List<RhythmEvent> events = analyze(new SimulatedEcg(2, 15)
                        .af(31, 102)
                        .pause(5.1, false)
                        .sinus(26, 54)
                        .recording("end", 128, 60))
                .events();
        assertThat(events).map(RhythmEvent::type).containsExactly(RhythmEvent.Type.AF, RhythmEvent.Type.PAUSE);
        assertThat(analyze(new SimulatedEcg(2, 15)
                                .af(31, 102)
                                .pause(5.1, false)
                                .sinus(26, 54)
                                .recording("end", 128, 60))
                        .findings())
                .extracting(Finding::kind)
                .containsExactly(Finding.Kind.PAUSE_AFTER_AF);
        assertThat(events.get(0).span().endSeconds())
                .isEqualTo(events.get(1).span().startSeconds());
    }

    @Test
    void aFastRhythmDoesNotVanishInThePublishedNoiseStep() throws UserException {
        Analysis analysis = Analyzer.of(Atlas.named("paper"))
                .analyze(new SimulatedEcg(4, 1).tachycardia(31, 200, false).recording("fast", 128, 30));
        assertThat(analysis.events())
                .anyMatch(event -> event.type() == RhythmEvent.Type.TACHYCARDIA
                        && event.span().durationSeconds() > 25);
    }

    @Test
    void aLossOfSignalAcrossAnEdgeIsStillNoise() throws UserException {
        assertThat(labels(analyze(Simulated.changed(SINUS, (s, mv) -> s > 28 && s < 32.5 ? Double.NaN : mv))))
                .containsExactly(NORMAL, NORMAL, NORMAL, NOISE, NORMAL, NORMAL);
    }

    @Test
    void tinyWideBeatsAreNoStandstill() throws UserException {
        Recording wide = new SimulatedEcg(3, 1).paced(61, 70).recording("wide", 128, 60);
        assertThat(labels(analyze(Simulated.changed(wide, (s, mv) -> mv / 10)))).doesNotContain(PAUSE);
    }

    @Test
    void aSlowRateIsFlaggedWhateverTheTrigger() throws UserException {
        Analysis analysis = analyze(triggered(new SimulatedEcg(2, 1).sinus(62, 33), Trigger.AF));
        assertThat(labels(analysis)).containsOnly(NORMAL);
        assertThat(analysis.alert().opinion()).isEqualTo(Opinion.LIKELY_FALSE);
        assertThat(analysis.alert().reason()).contains("But it shows: Slow rate", "33 bpm");
        assertThat(analysis.alert().dismissible()).isFalse();
        assertThat(analysis.subEpisodes())
                .allMatch(subEpisode ->
                        subEpisode.suggestion().reasons().toString().contains("Slow rate"));
    }

    @Test
    void theClinicsLimitsMoveTheOpinion() throws UserException {
        Recording recording =
                triggered(new SimulatedEcg(2, 1).sinus(30, 70).pause(3.5, false).sinus(30, 70), Trigger.PAUSE);
        Analyzer lenient = Analyzer.standard().withLimits(new ClinicLimits(4.5, 40, 5, 140, 17, 0.4));
        assertThat(analyze(recording).alert().opinion()).isEqualTo(Opinion.LIKELY_TRUE);
        assertThat(lenient.analyze(recording).alert().opinion()).isEqualTo(Opinion.LIKELY_FALSE);
        assertThat(labels(lenient.analyze(recording))).contains(PAUSE);
        assertThat(lenient.modelVersion()).isNotEqualTo(Analyzer.standard().modelVersion());
    }

    @Test
    void anAlertOnADeadLeadIsUncertain() throws UserException {
        for (Trigger trigger : Trigger.values()) {
            assertThat(analyze(Simulated.changed(triggered(new SimulatedEcg(1, 1), trigger), (s, mv) -> 0))
                            .alert()
                            .opinion())
                    .isEqualTo(Opinion.UNCERTAIN);
        }
    }

    @Test
    void everySampleAlertGetsTheOpinionThatItDeserves() throws UserException {
        for (SampleNight.Episode episode : SampleNight.episodes()) {
            Alert alert = analyze(episode.recording()).alert();
            assertThat(alert.opinion())
                    .as(episode.story() + " " + alert.reason())
                    .isEqualTo(
                            episode.trueAlert()
                                    ? Opinion.LIKELY_TRUE
                                    : alert.trigger() == Trigger.PATIENT ? Opinion.UNCERTAIN : Opinion.LIKELY_FALSE);
        }
    }

    @Test
    void suggestionsFollowAReviewersCorrections() throws UserException {
        Beats fewer = SINUS.referenceBeats().keeping(i -> i < 3 || i > 8);
        assertThat(labels(Analyzer.standard().analyze(SINUS, new Corrections(fewer, List.of(new Span(40, 50))))))
                .containsExactly(PAUSE, NORMAL, NORMAL, NORMAL, NOISE, NORMAL);
    }

    @Test
    void aShortVentricularRunIsNamedAndKeepsAFalseAlertFromBeingDismissed() throws UserException {
        Analysis plain = analyze(triggered(new SimulatedEcg(2, 1).ectopy(62, 70, 0.15, true), Trigger.AF));
        assertThat(plain.alert())
                .extracting(Alert::cause, Alert::dismissible)
                .containsExactly(Cause.VENTRICULAR_ECTOPY, true);
        Analysis run = analyze(triggered(
                new SimulatedEcg(2, 1).sinus(23, 70).tachycardia(2, 160, true).sinus(40, 70), Trigger.AF));
        assertThat(run.findings()).extracting(Finding::kind).containsExactly(Finding.Kind.VENTRICULAR_RUN);
        assertThat(run.alert().dismissible()).isFalse();
        assertThat(run.subEpisodes().get(2).suggestion().reasons())
                .anyMatch(reason -> reason.contains("entricular run"));
        assertThat(run.subEpisodes().get(2).suggestion())
                .matches(suggestion -> suggestion.label() != NORMAL || !suggestion.confident());
    }

    @Test
    void findingsAndTheOpinionFollowRetypedBeats() throws UserException {
        Recording fast = triggered(new SimulatedEcg(1, 1).sinus(62, 105), Trigger.AF);
        Beats beats = analyze(fast).beats();
        Analysis retyped = Analyzer.standard()
                .analyze(
                        fast,
                        new Corrections(
                                null,
                                List.of(),
                                beats.keeping(i -> i >= 20 && i < 25).withTypes(i -> BeatType.VENTRICULAR)));
        assertThat(analyze(fast).alert().dismissible()).isTrue();
        assertThat(retyped.findings())
                .extracting(Finding::kind, Finding::beats, Finding::confident)
                .containsExactly(tuple(Finding.Kind.VENTRICULAR_RUN, 5, true));
        assertThat(retyped.alert().dismissible()).isFalse();
    }

    @Test
    void aLeadWithoutAnyBeatStaysAPauseButSaysThatItMayHoldNoEcg() throws UserException {
        Analysis analysis = analyze(triggered(new SimulatedEcg(1, 1).pause(70, false), Trigger.PAUSE));
        assertThat(analysis.subEpisodes()).extracting(SubEpisode::suggestion).allSatisfy(suggestion -> {
            assertThat(suggestion)
                    .extracting(Suggestion::label, Suggestion::confident)
                    .containsExactly(PAUSE, false);
            assertThat(suggestion.remarks()).extracting(Reason::kind).contains(Reason.Kind.MAY_HOLD_NO_ECG);
        });
        assertThat(Triage.of(analysis).priority()).isEqualTo(Priority.PAUSE);
    }

    @Test
    void whatIsDecidedByTheClusterHasItsLowestPValue() throws UserException {
        for (SampleNight.Episode episode : SampleNight.episodes()) {
            for (SubEpisode subEpisode : analyze(episode.recording()).subEpisodes()) {
                Suggestion suggestion = subEpisode.suggestion();
                double lowest =
                        Arrays.stream(suggestion.cluster().logPValues()).min().orElseThrow();
                assertThat(suggestion.cluster().logPValue(suggestion.label()) == lowest)
                        .isEqualTo(suggestion.decidedBy() == Suggestion.Decider.CLUSTER);
            }
        }
    }

    @Test
    void aLongRecordingIsAnalysedWhole() throws UserException {
        List<Label> labels = labels(analyze(new SimulatedEcg(5, 1)
                .sinus(300, 66)
                .af(120, 100)
                .sinus(190, 66)
                .recording("long", 250, 603)));
        assertThat(labels).hasSize(60);
        assertThat(labels.subList(31, 41)).containsOnly(AF);
        assertThat(labels.subList(0, 29)).containsOnly(NORMAL);
    }

    @Test
    void anyScrapOfSignalCanBeAnalysed() throws UserException {
        Random random = new Random(1);
        for (int length : new int[] {1, 2, 5, 40, 300}) {
            Recording scrap = triggered(new SimulatedEcg(1, 1), Trigger.values()[length % 6])
                    .withLead(new Lead("", 10 + 500 * random.nextDouble(), Noises.band(random, length, 128, 1, 50)));
            assertThat(analyze(scrap).subEpisodes())
                    .isNotEmpty()
                    .allSatisfy(subEpisode ->
                            assertThat(subEpisode.suggestion().reasons()).isNotEmpty());
        }
    }

    @Test
    void everyHardCaseGivesItsStatedResult() throws UserException {
        assertThat(HardCases.check(SharedData.path("files/hard"), Analyzer.standard()))
                .hasSize(18)
                .allSatisfy((file, faults) -> assertThat(faults).as(file).isEmpty());
        assertThat(HardCases.check(SharedData.path("files/hard-more"), Analyzer.standard()))
                .hasSize(3)
                .allSatisfy((file, faults) -> assertThat(faults).as(file).isEmpty());
    }
}
