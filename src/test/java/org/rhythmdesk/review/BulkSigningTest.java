package org.rhythmdesk.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Obstacle;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.rhythm.Reason;

class BulkSigningTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
        # trace, seconds, priority, sent back, opinion without a verdict, dismissible, disputed
        true,  60,  LIKELY_FALSE,  false, LIKELY_FALSE, true,  false,
        true,  60,  PAUSE,         false, LIKELY_TRUE,  false, false,
        true,  60,  UNCERTAIN,     false,             , false, false,
        false, 0,   PAUSE,         false, UNCERTAIN,    false, false, NO_TRACE
        true,  600, NOTHING,       false,             , false, false, TOO_LONG
        true,  60,  SUSTAINED_RUN, false, LIKELY_TRUE,  false, false, TOO_GRAVE
        true,  60,  FIBRILLATION,  false, LIKELY_TRUE,  false, false, TOO_GRAVE
        true,  60,  AF,            true,  LIKELY_TRUE,  false, false, SENT_BACK
        true,  60,  UNCERTAIN,     false, LIKELY_FALSE, false, false, NOT_PLAINLY_FALSE
        true,  60,  AF,            false, LIKELY_TRUE,  false, true,  DISPUTED
        """)
    void eachGuardAloneStandsInTheWay(
            boolean trace,
            double seconds,
            Priority priority,
            boolean sentBack,
            Opinion opinion,
            boolean dismissible,
            boolean disputed,
            Obstacle expected) {
        Alert alert =
                opinion == null ? null : new Alert(Trigger.AF, opinion, Reason.Kind.NO_NOISE.of(), null, dismissible);
        assertThat(new BulkSigning.Facts(trace, seconds, priority, sentBack, alert, disputed).obstacles())
                .isEqualTo(expected == null ? List.of() : List.of(expected));
    }
}
