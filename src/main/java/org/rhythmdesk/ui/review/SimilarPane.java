package org.rhythmdesk.ui.review;

import javafx.scene.layout.VBox;
import org.rhythmdesk.ui.shell.Session;

/** The decided strips that are most like the selected one. */
final class SimilarPane extends VBox {
    SimilarPane(ReviewModel model, Session session) {}
}
