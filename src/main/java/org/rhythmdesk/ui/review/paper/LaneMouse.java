package org.rhythmdesk.ui.review.paper;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.scene.Cursor;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.BeatEdits;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.review.state.TimelineModel;

/**
 * Lets the mouse work the lane under a paper. A click selects a span, and a double or right click opens its menu.
 * Dragging an edge moves it, and dragging anywhere else marks a new span.
 */
public final class LaneMouse {
    private static final double REACH_PIXELS = 5;

    private final EcgPaper paper;
    private final ReviewModel model;
    private final TimelineModel timeline;
    private @Nullable ReviewedSpan moved;
    private double anchor = Double.NaN;

    private LaneMouse(EcgPaper paper, ReviewModel model, TimelineModel timeline) {
        this.paper = paper;
        this.model = model;
        this.timeline = timeline;
    }

    public static void attach(EcgPaper paper, ReviewModel model, TimelineModel timeline) {
        LaneMouse mouse = new LaneMouse(paper, model, timeline);
        Cursor usual = paper.getCursor();
        paper.addEventFilter(
                MouseEvent.MOUSE_MOVED,
                event -> paper.setCursor(
                        !mouse.isOnLane(event.getY())
                                ? usual
                                : mouse.edgeAt(event.getX()).isPresent() ? Cursor.H_RESIZE : Cursor.HAND));
        paper.addEventFilter(MouseEvent.ANY, mouse::handle);
        paper.addEventFilter(ContextMenuEvent.CONTEXT_MENU_REQUESTED, event -> {
            if (mouse.isOnLane(event.getY())) {
                event.consume();
                menu(timeline, Optional.empty()).show(paper, event.getScreenX(), event.getScreenY());
            }
        });
    }

    /** Returns the menu for the selected span, or for a stretch that is to become a new one. */
    public static ContextMenu menu(TimelineModel timeline, Optional<Span> stretch) {
        ContextMenu menu = new ContextMenu();
        if (stretch.isEmpty()) {
            menu.getItems()
                    .addAll(
                            item("Accept", timeline::accept),
                            item("Reject", timeline::reject),
                            new SeparatorMenuItem());
        }
        Stream.of(Rhythm.values())
                .sorted(Comparator.comparing(Rhythm::title, String.CASE_INSENSITIVE_ORDER))
                .forEach(rhythm -> menu.getItems()
                        .add(item(
                                rhythm.title(),
                                () -> stretch.ifPresentOrElse(
                                        span -> timeline.add(span, rhythm), () -> timeline.rename(rhythm)))));
        // A letter leads to the next rhythm that starts with it. It must not reach the window, where it would label the
        // strip.
        menu.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode().isLetterKey() || event.getCode().isDigitKey()) {
                event.consume();
                List<Node> fitting = menu.getItems().stream()
                        .filter(item -> item.getText() != null
                                && item.getText().startsWith(event.getCode().getChar()))
                        .map(MenuItem::getStyleableNode)
                        .toList();
                int next = 1
                        + IntStream.range(0, fitting.size())
                                .filter(i -> fitting.get(i).isFocused())
                                .findFirst()
                                .orElse(-1);
                if (!fitting.isEmpty()) {
                    fitting.get(next % fitting.size()).requestFocus();
                }
            }
        });
        menu.addEventFilter(KeyEvent.KEY_TYPED, KeyEvent::consume);
        timeline.dragged.set(stretch);
        menu.setOnHidden(event -> timeline.dragged.set(Optional.empty()));
        return menu;
    }

    private static MenuItem item(String title, Runnable action) {
        MenuItem item = new MenuItem(title);
        item.setOnAction(event -> action.run());
        return item;
    }

    private boolean isOnLane(double y) {
        return paper.isInLanes(y) && timeline.selected().get().isPresent();
    }

    private void handle(MouseEvent event) {
        if (event.getEventType() == MouseEvent.MOUSE_PRESSED) {
            anchor = Double.NaN;
            if (isOnLane(event.getY())) {
                press(event);
            }
        }
        if (Double.isNaN(anchor) || event.getEventType() == MouseEvent.MOUSE_MOVED) {
            return;
        }
        event.consume();
        Span stretch = new Span(Math.min(anchor, secondsAt(event)), Math.max(anchor, secondsAt(event)));
        if (event.getEventType() == MouseEvent.MOUSE_DRAGGED && !event.isStillSincePress()) {
            timeline.dragged.set(Optional.of(stretch));
        } else if (event.getEventType() == MouseEvent.MOUSE_RELEASED
                && timeline.dragged.get().isPresent()) {
            timeline.dragged.set(Optional.empty());
            if (moved != null) {
                timeline.move(moved, stretch);
            } else {
                menu(timeline, Optional.of(stretch)).show(paper, event.getScreenX(), event.getScreenY());
            }
        } else if (event.getEventType() == MouseEvent.MOUSE_CLICKED && event.getClickCount() == 2) {
            menu(timeline, Optional.empty()).show(paper, event.getScreenX(), event.getScreenY());
        }
    }

    private void press(MouseEvent event) {
        double seconds = paper.secondsAt(event.getX());
        moved = edgeAt(event.getX()).orElse(null);
        anchor = moved == null
                ? secondsAt(event)
                : Math.abs(seconds - moved.span().startSeconds())
                                < Math.abs(seconds - moved.span().endSeconds())
                        ? moved.span().endSeconds()
                        : moved.span().startSeconds();
        timeline.select(seconds);
    }

    /** Returns the span whose edge is under a pixel. Of the two that meet there it is the selected one, or else the graver. */
    private Optional<ReviewedSpan> edgeAt(double x) {
        Span reach = new Span(paper.secondsAt(x - REACH_PIXELS), paper.secondsAt(x + REACH_PIXELS));
        return model.traced().get().stream()
                .flatMap(open -> open.timeline().touching(reach).stream())
                .filter(span -> span.stands()
                        && span.rhythm() != Rhythm.SINUS
                        && (reach.contains(span.span().startSeconds())
                                || reach.contains(span.span().endSeconds())))
                .min(Comparator.comparing((ReviewedSpan span) ->
                                !timeline.selected().get().equals(Optional.of(span)))
                        .thenComparing(ReviewedSpan::rhythm));
    }

    /** It snaps to a beat unless Alt is held. */
    private double secondsAt(MouseEvent event) {
        double seconds = paper.secondsAt(event.getX());
        Beats beats = model.traced().get().map(open -> open.analysis().beats()).orElse(Beats.NONE);
        OptionalInt beat = BeatEdits.nearest(beats, seconds, 2 * REACH_PIXELS / paper.pixelsPerSecond());
        return event.isAltDown() || beat.isEmpty() ? seconds : beats.seconds()[beat.getAsInt()];
    }
}
