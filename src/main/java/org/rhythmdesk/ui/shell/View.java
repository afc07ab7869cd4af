package org.rhythmdesk.ui.shell;

import java.util.List;
import javafx.scene.Node;

/** One entry of the side bar. */
public interface View {
    Node node();

    /** Offered in the menus, and by key, while this view is in front. */
    List<Command> commands();

    /** The queue in which this view's keys wait, which undo and redo must join. */
    default Turns turns() {
        return new Turns();
    }

    /** Called each time the view comes to the front. */
    default void shown() {}
}
