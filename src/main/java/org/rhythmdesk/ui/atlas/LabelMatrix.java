package org.rhythmdesk.ui.atlas;

import javafx.scene.Node;
import javafx.scene.layout.GridPane;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** A confusion matrix of the five labels. */
final class LabelMatrix {
    private LabelMatrix() {}

    static Node of(String corner, Confusion counts) {
        GridPane grid = new GridPane(18, 2);
        grid.add(Widgets.text(corner, "muted", "fine"), 0, 0);
        for (Label down : Label.values()) {
            grid.add(Widgets.text(down.title(), "section"), 0, down.ordinal() + 1);
            grid.add(Widgets.text(down.title(), "section"), down.ordinal() + 1, 0);
            for (Label across : Label.values()) {
                grid.add(
                        Widgets.text(
                                Words.format("%,d", counts.count(down, across)),
                                "fine",
                                down == across ? "strong" : "muted"),
                        across.ordinal() + 1,
                        down.ordinal() + 1);
            }
        }
        return grid;
    }
}
