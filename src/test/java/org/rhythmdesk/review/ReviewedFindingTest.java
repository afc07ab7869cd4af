package org.rhythmdesk.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.store.Workspace;

class ReviewedFindingTest {
    @TempDir
    Path folder;

    @Test
    void confirmingKeepsAFindingAndRelabellingRejectsIt() throws Exception {
        Recording recording = Made.recording("e");
        List<RhythmEvent> events = List.of(
                new RhythmEvent(RhythmEvent.Type.AF, new Span(0, 20), 120),
                new RhythmEvent(RhythmEvent.Type.TACHYCARDIA, new Span(2, 9), 158),
                new RhythmEvent(RhythmEvent.Type.PAUSE, new Span(27, 31), 0));
        try (Workspace workspace = Workspace.open(folder, "anna")) {
            long id = workspace
                    .episodes()
                    .add(
                            recording,
                            Made.analysis(
                                    recording,
                                    Opinion.LIKELY_TRUE,
                                    events,
                                    Label.AF,
                                    Label.AF,
                                    Label.PAUSE,
                                    Label.NORMAL,
                                    Label.NORMAL,
                                    Label.NORMAL))
                    .id();
            Made.signOff(workspace, id, Verdict.TRUE);
            assertThat(ReviewedFinding.of(workspace.episodes().load(id)))
                    .extracting(ReviewedFinding::id)
                    .containsExactly("pause", "tachycardia", "af");
            workspace.decisions().reopen(workspace.episodes().load(id).summary(), "small beats in the gap");
            workspace.decisions().label(Map.of(new SubEpisodeKey(id, 2), Label.NORMAL));
            assertThat(ReviewedFinding.of(workspace.episodes().load(id)))
                    .extracting(ReviewedFinding::id)
                    .containsExactly("tachycardia", "af");
        }
    }
}
