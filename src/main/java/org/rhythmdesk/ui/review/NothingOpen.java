package org.rhythmdesk.ui.review;

import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.ui.review.state.WorklistModel;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The placeholder shown when no episode is open. It says why, and what to do next. */
final class NothingOpen {
    private NothingOpen() {}

    static Node of(WorklistModel worklist, ReviewView.Exits exits) {
        Worklist.Page page = worklist.page().get();
        if (page == Worklist.Page.UNKNOWN || !page.episodes().isEmpty()) {
            return new Label();
        }
        if (page.total() == 0) {
            Button samples = Widgets.button("Try the simulated samples", exits.importSamples());
            samples.setId("samples");
            return Widgets.emptyState(
                    Feather.ACTIVITY,
                    "No episodes yet",
                    "Drop ECG files or folders on this window, or import them from the File menu. "
                            + "Every 10 s strip arrives with a suggested label, for you to confirm or change.",
                    Widgets.button("Import files…", exits.importFiles(), "accent"),
                    samples);
        }
        if (page.open() == 0 && worklist.status.get() == WorklistFilter.Status.TO_REVIEW) {
            return Widgets.emptyState(
                    Feather.CHECK_CIRCLE,
                    "All reviewed",
                    Words.count(page.signedOffToday(), "episode") + " signed off today.",
                    Widgets.button("Save the day's report…", exits.dayReport(), "accent"),
                    Widgets.button("Show signed off", () -> worklist.status.set(WorklistFilter.Status.SIGNED_OFF)));
        }
        if (worklist.isForPhysician() && page.awaitingPhysician() == 0) {
            return Widgets.emptyState(
                    Feather.CHECK_CIRCLE,
                    "Nothing to countersign",
                    "Where countersigning is on, flagged and true episodes come here once they are signed off.",
                    Widgets.button("Show all to review", worklist::clearFilter));
        }
        return Widgets.emptyState(
                Feather.SEARCH,
                "No episode matches",
                "Change the search or the filters.",
                Widgets.button("Show all to review", worklist::clearFilter));
    }
}
