package org.rhythmdesk.ui.lab;

import javafx.scene.control.Label;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.scoring.BeatErrors;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Widgets;

/** The vote's members and the density that they add up to. */
final class VoteInspector extends Inspector<Vote.Result> {
    private final Panel members;
    private final Panel density;
    private final Label summary = Widgets.text("", "muted");

    VoteInspector(Shell shell, LabState state) {
        super("Vote", shell, state);
        members = state.panel(60);
        density = state.panel(120).axis("s").y(0, 5);
        tools.getChildren().add(summary);
        figure.getChildren().addAll(members, density);
    }

    @Override
    Tasks.LongWork<Vote.Result> work(Recording recording) {
        return progress -> new Vote().count(recording.lead());
    }

    @Override
    void draw(Recording recording, Vote.Result vote) {
        summary.setText("Each member's beat adds a Gaussian; peaks above the threshold are beats. "
                + LabState.summary(recording, vote.beats()));
        Lanes.show(members, "Members", recording, vote.members());
        density.show(new Drawing("Density (votes)")
                .trace("", Trace.of(vote.density(), vote.densityRateHz(), vote.densityStartSeconds(), Ink.SERIES_1))
                .with(Plotted.level(vote.threshold(), "threshold", Ink.MUTED))
                .beats("beats", vote.beats(), Ink.ACCENT, 0)
                .errors(errors(recording, vote), 17));
    }

    @Override
    BeatErrors errors(Recording recording, Vote.Result vote) {
        return LabState.errors(recording, vote.beats());
    }
}
