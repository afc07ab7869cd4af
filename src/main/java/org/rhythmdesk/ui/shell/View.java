package org.rhythmdesk.ui.shell;

import java.util.List;
import javafx.scene.Node;

/** One entry of the side bar. */
public interface View {
    Node node();

    /** Offered in the menus, and by key, while this view is in front. */
    List<Command> commands();

    /** Called each time the view comes to the front. */
    default void shown() {}
}
