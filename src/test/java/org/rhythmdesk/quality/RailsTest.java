package org.rhythmdesk.quality;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;

class RailsTest {
    private static final Recording SINUS = Simulated.sinus(128, 30);

    @Test
    void aRailIsFoundThroughRippleOnIt() {
        Lead lead = Simulated.changed(SINUS, (s, mv) -> s >= 10 && s < 13 ? 5 + 0.05 * Math.sin(200 * s) : mv)
                .lead();
        assertThat(Rails.find(lead).spans()).containsExactly(new Span(10, 13));
    }

    @Test
    void aBaselineAtTheLeadsLowestValueIsNoRail() {
        Lead lead = Simulated.changed(SINUS, (s, mv) -> s >= 10 && s < 16 ? 0 : Math.max(0, mv))
                .lead();
        assertThat(Rails.find(lead).spans()).isEmpty();
    }
}
