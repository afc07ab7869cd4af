package org.rhythmdesk.review.store.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.review.triage.Triage;
import org.rhythmdesk.rhythm.Reason;

class StoredReasonTest {
    private static final Alert ALERT = new Alert(
            Trigger.AF,
            Opinion.LIKELY_FALSE,
            Reason.Kind.AND_NOISE
                    .of(Reason.Kind.WITH.of(Reason.Kind.REGULAR.of(71.6), Reason.Kind.ATRIAL_ECTOPY.of(2)))
                    .at(List.of(new Span(1, 2))),
            Cause.NOISE,
            true);

    @Test
    void aReasonKeepsItsKindFiguresAndWords() {
        Alert read = Documents.parse(Documents.json(ALERT), Alert.class);
        assertThat(read).isEqualTo(ALERT);
        assertThat(read.reason())
                .isEqualTo("Regular rhythm at 72 bpm, with 2 supraventricular ectopic beats, and noise");
        assertThat(read.grounds().includes(Reason.Kind.REGULAR)).isTrue();
        assertThat(read.grounds().includes(Reason.Kind.VARYING)).isFalse();
        assertThat(read.grounds().details().get(0).details().get(1).figures()).containsExactly(2.0);
    }

    @Test
    void aReasonOfARetiredKindKeepsItsWords() {
        Alert read = Documents.parse(Documents.json(ALERT).replace("AND_NOISE", "RETIRED"), Alert.class);
        assertThat(read.grounds().kind()).isEqualTo(Reason.Kind.UNCLASSIFIED);
        assertThat(read.reason()).isEqualTo(ALERT.reason());
    }

    @ParameterizedTest
    @CsvSource({
        "TACHYCARDIA, 0, VENTRICULAR_WAVES",
        "TACHYCARDIA, 180, BEATS",
        "PAUSE, 0, TOO_FEW_BEATS",
        "AF, 0, TOO_FEW_BEATS"
    })
    void anEventOfReleaseOneGetsItsActivity(String type, int rateBpm, RhythmEvent.Activity expected) {
        String stored = "{'type':'" + type + "','span':{'startSeconds':1,'endSeconds':9},'rateBpm':" + rateBpm + "}";
        assertThat(Documents.parse(stored, RhythmEvent.class).activity()).isEqualTo(expected);
    }

    @Test
    void aTriageOfReleaseOneKeepsItsPriority() {
        assertThat(Documents.parse("{'finding':'SLOW','severity':3,'headline':'x'}", Triage.class))
                .isEqualTo(new Triage(Priority.SLOW, 3, "x"));
    }
}
