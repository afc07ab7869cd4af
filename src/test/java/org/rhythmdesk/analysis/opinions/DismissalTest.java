package org.rhythmdesk.analysis.opinions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.analysis.Obstacle;
import org.rhythmdesk.analysis.Opinion;

class DismissalTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
        # opinion, finding, event, fibrillation, run, block, atrial, gap, slowest, unreadable, picture
        LIKELY_FALSE, false, false, 0.05, 0.1, 0.05, 0.1, 0.9, 1.1, 0.4, false,
        LIKELY_FALSE, false, false, 0,    0,   0,    0,   0.3, NaN, 0,   false,
        UNCERTAIN,    false, false, 0,    0,   0,    0,   0.3, 1.8, 0,   false, NOT_LIKELY_FALSE
        LIKELY_FALSE, true,  false, 0,    0,   0,    0,   0.3, 1.8, 0,   false, FINDING
        LIKELY_FALSE, false, true,  0,    0,   0,    0,   0.3, 1.8, 0,   false, EVENT
        LIKELY_FALSE, false, false, 0.3,  0,   0,    0,   0.3, 1.8, 0,   false, POSSIBLE_FIBRILLATION
        LIKELY_FALSE, false, false, 0,    0.4, 0,    0,   0.3, 1.8, 0,   false, POSSIBLE_VENTRICULAR_RUN
        LIKELY_FALSE, false, false, 0,    0,   0.4,  0,   0.3, 1.8, 0,   false, POSSIBLE_BLOCK
        LIKELY_FALSE, false, false, 0,    0,   0,    0.5, 0.3, 1.8, 0,   false, POSSIBLE_AF
        LIKELY_FALSE, false, false, 0,    0,   0,    0,   1,   1.8, 0,   false, GAP_UNDER_NOISE
        LIKELY_FALSE, false, false, 0,    0,   0,    0,   0.3, 0.9, 0,   false, SLOW_UNDER_NOISE
        LIKELY_FALSE, false, false, 0,    0,   0,    0,   0.3, 1.8, 0.6, false, MOSTLY_UNREADABLE
        LIKELY_FALSE, false, false, 0,    0,   0,    0,   0.3, 1.8, 0,   true,  FROM_PICTURE
        """)
    void eachGuardAloneStandsInTheWay(
            Opinion opinion,
            boolean finding,
            boolean event,
            double fibrillation,
            double run,
            double block,
            double atrial,
            double gap,
            double slowest,
            double unreadable,
            boolean picture,
            Obstacle expected) {
        assertThat(new Dismissal(
                                opinion,
                                finding,
                                event,
                                fibrillation,
                                run,
                                block,
                                atrial,
                                gap,
                                slowest,
                                unreadable,
                                picture)
                        .obstacles())
                .isEqualTo(expected == null ? List.of() : List.of(expected));
    }
}
