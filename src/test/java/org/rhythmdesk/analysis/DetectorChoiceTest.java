package org.rhythmdesk.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.cli.Main;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.Detection;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.rhythm.Suggestion;
import org.rhythmdesk.task.UserException;

class DetectorChoiceTest {
    private static final Recording SINUS = Simulated.sinus(128, 60);

    @Test
    void anAnalyzerUsesTheCallersOwnDetectorUntilAnotherIsNamed() throws UserException {
        Beats everyOther = SINUS.referenceBeats().keeping(i -> i % 2 == 0);
        Analyzer own = Analyzer.standard()
                .withDetector("halving 2", lead -> everyOther)
                .withLimits(ClinicLimits.DEFAULT)
                .withSensitivity(Sensitivity.BALANCED);
        Analysis analysis = own.analyze(SINUS);
        assertThat(analysis.beats().seconds()).isEqualTo(everyOther.seconds());
        assertThat(analysis.modelVersion()).contains("halving 2");
        assertThat(own.withDetector("vote").analyze(SINUS).beats().count()).isGreaterThan(everyOther.count() * 3 / 2);
    }

    @Test
    void aSpanThatTheDetectorCannotReadIsNoiseAndNoPause() throws UserException {
        Span unreadable = new Span(20, 30);
        Beats all = SINUS.referenceBeats();
        BeatDetector detector = new BeatDetector() {
            @Override
            public Beats detect(Lead lead) {
                return all.keeping(i -> !unreadable.contains(all.seconds()[i]));
            }

            @Override
            public Detection examine(Lead lead) {
                return new Detection(detect(lead), List.of(unreadable), List.of("Poor contact"));
            }
        };
        Analysis analysis = Analyzer.standard().withDetector(detector).analyze(SINUS);
        Suggestion suggestion = analysis.subEpisodes().get(2).suggestion();
        assertThat(suggestion.label()).isEqualTo(Label.NOISE);
        assertThat(suggestion.grounds())
                .contains(Reason.Kind.UNREADABLE.of(10.0).at(List.of(unreadable)));
        assertThat(analysis.events()).isEmpty();
        assertThat(analysis.warnings()).containsExactly("Poor contact");
    }

    @Test
    void theHelpDescribesEveryDetector() {
        StringWriter help = new StringWriter();
        Main.run(new PrintWriter(help), new PrintWriter(new StringWriter()), "hrv", "--help");
        Detectors.ALL.forEach(detector -> assertThat(help.toString().replaceAll("\\s+", ""))
                .contains((detector.name() + detector.summary()).replace(" ", "")));
    }
}
