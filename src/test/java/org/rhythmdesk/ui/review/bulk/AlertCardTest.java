package org.rhythmdesk.ui.review.bulk;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;

class AlertCardTest {
    @Test
    void lostSignalDoesNotSlowTheStatedRate() {
        Beats beats = Beats.of(0, 0.75, 1.5, 21.5, 22.25);
        assertThat(AlertCard.meanRate(beats, List.of(new NoiseSpan(new Span(2, 21), NoiseSpan.Cause.FLAT))))
                .isEqualTo(" · 80 bpm");
        assertThat(AlertCard.meanRate(beats, List.of(new NoiseSpan(new Span(0, 30), NoiseSpan.Cause.FLAT))))
                .isEmpty();
    }
}
