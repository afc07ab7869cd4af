package org.rhythmdesk.review.store.decisions;

import java.util.List;
import org.rhythmdesk.review.SubEpisodeKey;

/** A change that has been saved, as one step of undo. */
public final class Action {
    private final String title;
    private final List<Edit> edits;

    Action(String title, List<Edit> edits) {
        this.title = title;
        this.edits = List.copyOf(edits);
    }

    public String title() {
        return title;
    }

    /** True if everything already stood as asked. */
    public boolean isEmpty() {
        return edits.isEmpty();
    }

    public List<Long> episodeIds() {
        return edits.stream().map(Edit::episodeId).distinct().toList();
    }

    /** The sub-episodes whose decisions it changed. */
    public List<SubEpisodeKey> labelled() {
        return edits.stream()
                .filter(LabelEdit.class::isInstance)
                .map(edit -> ((LabelEdit) edit).key())
                .distinct()
                .toList();
    }

    List<Edit> edits() {
        return edits;
    }
}
