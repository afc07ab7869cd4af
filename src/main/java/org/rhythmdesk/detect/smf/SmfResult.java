package org.rhythmdesk.detect.smf;

import java.util.List;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.detect.window.WindowVote;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * Everything that an {@link SmfDetector} computed for one lead.
 *
 * @param chains one for each window, in order of time
 * @param threshold the least joined output that counts as a beat
 */
public record SmfResult(List<SmfChain> chains, WindowVote vote, double threshold, Beats beats) {
    public Span span(int window) {
        int start = WindowVote.startSample(window);
        return new Span(start / WindowInput.RATE_HZ, (start + WindowInput.WINDOW_SAMPLES) / WindowInput.RATE_HZ);
    }

    /** The window whose centre is nearest to a time. */
    public int windowAt(double seconds) {
        return (int) Math.max(
                0, Math.min(chains.size() - 1, Math.round(seconds * WindowInput.RATE_HZ / WindowVote.HOP_SAMPLES)));
    }
}
