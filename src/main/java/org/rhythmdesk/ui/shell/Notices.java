package org.rhythmdesk.ui.shell;

import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** What the window has to tell the user. */
public final class Notices {
    private final StringProperty status = new SimpleStringProperty("");
    private final StringProperty problem = new SimpleStringProperty("");

    /** A passing remark, in the status bar. */
    public void say(String text) {
        status.set("");
        status.set(text);
    }

    /** A problem, in a banner that stays until it is dismissed. */
    public void error(String text) {
        // The same problem again is news too.
        problem.set("");
        problem.set(text);
    }

    public StringProperty status() {
        return status;
    }

    public StringProperty problem() {
        return problem;
    }
}
