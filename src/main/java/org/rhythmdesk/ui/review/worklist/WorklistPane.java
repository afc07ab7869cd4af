package org.rhythmdesk.ui.review.worklist;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.geometry.Insets;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.controlsfx.control.textfield.CustomTextField;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.ui.patients.TransmissionsToSign;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.review.state.WorklistModel;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The worklist with its search, filters and the day's progress. */
public final class WorklistPane extends VBox {

    private final CustomTextField search = new CustomTextField();
    private final ListView<EpisodeSummary> list = Widgets.growing(new ListView<>());
    private WorklistFilter.Order shownOrder = WorklistFilter.Order.URGENCY;
    private final Label done = Widgets.text("", "fine");
    private final Label matching = Widgets.rigid(Widgets.text("", "muted", "fine"));
    private final Hyperlink forPhysician = Widgets.styled(new Hyperlink(), "fine");
    private final Hyperlink toFollowUp = Widgets.styled(new Hyperlink(), "fine");
    private final ProgressBar progress = Widgets.styled(new ProgressBar(0), "small");

    public WorklistPane(ReviewModel model, Session session, Runnable onGallery, Runnable onOpened) {

        WorklistModel worklist = model.worklist();
        getStyleClass().add("side-panel");
        setUpSearch(worklist, onOpened);
        List<Optional<Trigger>> triggers = Stream.concat(
                        Stream.of(Optional.<Trigger>empty()),
                        Arrays.stream(Trigger.values()).map(Optional::of))
                .toList();
        ComboBox<WorklistFilter.Status> status = Widgets.choice(
                "Status", List.of(WorklistFilter.Status.values()), WorklistFilter.Status::title, worklist.status);
        status.setId("status");
        Button gallery = Widgets.iconButton(Feather.GRID, "Likely false alerts as a gallery (G)", onGallery);
        gallery.disableProperty().bind(session.blind());
        VBox filters = new VBox(
                6,
                search,
                Widgets.row(
                        6,
                        sharing(status),
                        sharing(Widgets.choice(
                                "Trigger",
                                triggers,
                                trigger -> trigger.map(Trigger::title).orElse("Any trigger"),
                                worklist.trigger))),
                Widgets.row(
                        6,
                        sharing(Widgets.choice(
                                "Order",
                                List.of(WorklistFilter.Order.values()),
                                WorklistFilter.Order::title,
                                worklist.order)),
                        gallery));
        filters.setPadding(new Insets(10));

        list.setId("worklist");
        list.getStyleClass().add("worklist");
        list.setAccessibleText("Worklist");
        list.setFocusTraversable(false);
        list.setPlaceholder(Widgets.text("No episodes", "muted"));
        list.setCellFactory(view -> {
            WorklistCell cell = new WorklistCell(model, session, onOpened);
            cell.indexProperty().subscribe(index -> {
                if (index.intValue() > 0 && index.intValue() == list.getItems().size() - 1) {
                    worklist.loadMore();
                }
            });
            return cell;
        });
        Map.of(forPhysician, WorklistFilter.Status.PHYSICIAN, toFollowUp, WorklistFilter.Status.FOLLOW_UP)
                .forEach((link, listed) -> link.setOnAction(event -> {
                    worklist.status.set(listed);
                    onOpened.run();
                }));
        forPhysician.setId("for-physician");
        toFollowUp.setId("to-follow-up");
        progress.setMaxWidth(Double.MAX_VALUE);
        progress.setAccessibleText("Progress for the day");
        getChildren()
                .addAll(
                        filters,
                        list,
                        new TransmissionsToSign(session),
                        Widgets.styled(
                                new VBox(
                                        5,
                                        Widgets.row(6, done, Widgets.spacer(), matching),
                                        progress,
                                        forPhysician,
                                        toFollowUp),
                                "padded"));

        Runnable update = () -> show(
                worklist.page().get(),
                worklist.filter().order(),
                model.episode().get().map(open -> worklist.indexOf(open.id())).orElse(0));
        // Taking one line out lays the whole list out anew, which can wait until the next episode is drawn.
        Runnable updateSoon = Widgets.afterDrawing(update);
        worklist.page().subscribe((before, after) -> (model.turns.isBusy() ? updateSoon : update).run());
        update.run();
        model.episode().map(open -> open.map(Episode::id).orElse(-1L)).subscribe((before, after) -> {
            redraw(before);
            redraw(after);
            reveal(worklist.indexOf(after));
        });
        session.others().subscribe((before, after) -> list.refresh());
        session.blind().subscribe((before, after) -> list.refresh());
    }

    public void focusSearch() {
        search.requestFocus();
    }

    private void setUpSearch(WorklistModel worklist, Runnable onOpened) {
        search.setId("search");
        search.setLeft(new FontIcon(Feather.SEARCH));
        search.setPromptText("Patient or episode");
        Widgets.named(search, "Search the worklist by patient or episode. Tab leaves the box, and Escape clears it.");
        search.getStyleClass().add("small");
        search.textProperty().bindBidirectional(worklist.search);
        search.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.ESCAPE) {
                search.clear();
            }
            if (event.getCode() == KeyCode.ESCAPE || event.getCode() == KeyCode.TAB) {
                event.consume();
                onOpened.run();
            }
        });
    }

    private void show(Worklist.Page page, WorklistFilter.Order order, int openIndex) {
        boolean reordered = order != shownOrder;
        if (!list.getItems().equals(page.episodes()) || reordered) {
            shownOrder = order;
            list.getItems().setAll(page.episodes());
        }
        if (reordered) {
            list.scrollTo(Math.max(0, openIndex - 2));
        }
        forPhysician.setText(Words.count(page.awaitingPhysician(), "episode") + " to countersign");
        Widgets.show(forPhysician, page.awaitingPhysician() > 0);
        toFollowUp.setText(Words.count(page.toFollowUp(), "episode") + " to follow up");
        Widgets.show(toFollowUp, page.toFollowUp() > 0);
        int due = page.signedOffToday() + page.open();
        // Until the list has loaded, the pane must not claim that there is no work.
        list.getPlaceholder().setOpacity(page == Worklist.Page.UNKNOWN ? 0 : 1);
        done.setText(due == 0 ? "" : Words.format("%,d of %,d reviewed today", page.signedOffToday(), due));
        matching.setText(page.matching() == page.open() ? "" : Words.format("%,d listed", page.matching()));
        progress.setProgress(due == 0 ? 0 : (double) page.signedOffToday() / due);
    }

    private void redraw(long episodeId) {
        for (Node node : list.lookupAll(".list-cell")) {
            if (node instanceof WorklistCell cell
                    && cell.getItem() != null
                    && cell.getItem().id() == episodeId) {
                cell.updateItem(cell.getItem(), false);
            }
        }
    }

    /** Scrolls just far enough to bring a line into view. */
    private void reveal(int index) {
        if (index >= 0 && list.lookup(".virtual-flow") instanceof VirtualFlow<?> flow) {
            IndexedCell<?> first = flow.getFirstVisibleCell();
            IndexedCell<?> last = flow.getLastVisibleCell();
            if (first != null && last != null && (index < first.getIndex() || index >= last.getIndex())) {
                list.scrollTo(Math.max(0, index - 2));
            }
        }
    }

    private static <T> ComboBox<T> sharing(ComboBox<T> box) {
        box.setPrefWidth(80);
        box.setMinWidth(60);
        box.setMaxWidth(Double.MAX_VALUE);
        HBox.setHgrow(box, Priority.ALWAYS);
        return box;
    }
}
