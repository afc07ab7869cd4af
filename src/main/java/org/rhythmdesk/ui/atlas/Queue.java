package org.rhythmdesk.ui.atlas;

/** A selection that the Atlas view makes for the annotator. */
enum Queue {
    TEACHING("Teach the most"),
    DISAGREEING("Disagree with their cluster"),
    CONFLICTS("Conflicts to settle"),
    EPISODE_LABELS("Settle the episodes' labels"),
    SHARED("The shared sample");

    final String title;

    Queue(String title) {
        this.title = title;
    }
}
