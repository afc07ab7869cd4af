package org.rhythmdesk.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.timeline.ReviewedTimeline;
import org.rhythmdesk.review.timeline.TimelineDraft;

class LostSignalTest {
    @Test
    void anyFibrillationSpoilsARateButOnlyConfidentFibrillationAnInterval() {
        ReviewedTimeline unsure =
                timeline(new Finding(Finding.Kind.VENTRICULAR_FIBRILLATION, new Span(8, 18), 0, Double.NaN, false));
        ReviewedTimeline run = timeline(new Finding(Finding.Kind.VENTRICULAR_RUN, new Span(8, 18), 30, 174, true));
        assertThat(LostSignal.holdsFibrillation(new Span(0, 10), unsure)).isTrue();
        assertThat(LostSignal.holdsFibrillation(new Span(20, 30), unsure)).isFalse();
        assertThat(LostSignal.holdsFibrillation(new Span(0, 10), run)).isFalse();
        assertThat(LostSignal.isFibrillation(new Span(9, 12), unsure)).isFalse();
    }

    private static ReviewedTimeline timeline(Finding finding) {
        return new TimelineDraft(Made.eventful(Made.recording("e"), List.of(finding))).timeline();
    }
}
