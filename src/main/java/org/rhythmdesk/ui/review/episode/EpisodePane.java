package org.rhythmdesk.ui.review.episode;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Bounds;
import javafx.geometry.Insets;
import javafx.scene.Node;
import javafx.scene.control.CheckMenuItem;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.rhythmdesk.dsp.DisplayFilter;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.review.paper.DenoisedTrace;
import org.rhythmdesk.ui.review.paper.Display;
import org.rhythmdesk.ui.review.paper.LaneMouse;
import org.rhythmdesk.ui.review.patient.GlancePane;
import org.rhythmdesk.ui.review.source.SourcePane;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.review.state.TimelineModel;
import org.rhythmdesk.ui.review.zoom.ZoomModel;
import org.rhythmdesk.ui.review.zoom.ZoomPane;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The open episode: header, strips or the enlarged strip, intervals, evidence, and the buttons that decide. */
public final class EpisodePane extends BorderPane {
    public final BooleanProperty zoomed = new SimpleBooleanProperty();
    final BooleanProperty sourceShown = new SimpleBooleanProperty();
    final BooleanProperty evidenceShown = new SimpleBooleanProperty();
    final ZoomModel zoom;
    final TimelineModel timeline;
    final FinishPane finishing;

    private final ReviewModel model;
    private final Deciding deciding;
    private final Session session;
    private final Display display;
    private final StripStack strips;
    final ZoomPane enlarged;
    private final SourcePane source;
    private final Node sourceToggle = Widgets.iconToggle(Feather.IMAGE, "Source document (V)", sourceShown);
    private final OverviewStrip overview;
    private final IntervalPlot intervals;
    private final Label scale = Widgets.text("", "muted", "fine");
    private final Label pageName = Widgets.rigid(Widgets.text("", "fine"));
    private final HBox pager;
    private final DecisionBar decisions;

    /** The callbacks that open a dialog, or leave the episode. */
    public record Detours(
            Runnable reopen,
            Runnable sendBack,
            Runnable patientsDay,
            Runnable write,
            Runnable wordConclusion,
            Runnable closeFollowUp,
            Runnable editBackground) {}

    /** @param tools further controls for the tool bar */
    public EpisodePane(
            ReviewModel model, Deciding deciding, Session session, Display display, Detours detours, List<Node> tools) {
        this.model = model;
        this.deciding = deciding;
        this.session = session;
        this.display = display;
        zoom = new ZoomModel(model, deciding, display, session.shell().notices());
        timeline = new TimelineModel(model, session, zoomed::get);
        strips = new StripStack(model, deciding, timeline, session, display, this::enlargeAt);
        enlarged = new ZoomPane(model, session, display, zoom, timeline);
        source = new SourcePane(model, session);
        overview = new OverviewStrip(model);
        intervals = new IntervalPlot(
                seconds -> (zoomed.get() ? (DoubleConsumer) zoom::moveCursorTo : (DoubleConsumer) model::selectTime)
                        .accept(seconds));
        finishing = new FinishPane(model, deciding, session, detours, this::requestFocus);
        pager = Widgets.row(
                0,
                Widgets.iconButton(Feather.CHEVRON_LEFT, "Previous minute (Left)", () -> model.turnPage(-1)),
                pageName,
                Widgets.iconButton(Feather.CHEVRON_RIGHT, "Next minute (Right)", () -> model.turnPage(1)));
        decisions = new DecisionBar(model, deciding, session, detours, this::finish, widthProperty());

        setTop(new EpisodeHeader(model, session, detours.patientsDay, detours.closeFollowUp));
        VBox.setMargin(overview, new Insets(0, 12, 6, 12));
        intervals
                .node()
                .prefHeightProperty()
                .bind(Bindings.max(70, heightProperty().multiply(0.105)));
        intervals.node().minHeightProperty().bind(intervals.node().prefHeightProperty());
        setCenter(new VBox(
                toolBar(tools), overview, Widgets.growing(new StackPane(strips, enlarged, source)), intervals.node()));
        setBottom(decisions.node());
        setMinWidth(0);
        VBox side = sidePanel(detours);
        evidenceShown.set(!session.desk().settings().flag("evidence.hidden"));
        evidenceShown.subscribe(shown -> {
            setRight(shown ? side : null);
            session.desk().settings().set("evidence.hidden", !shown);
        });

        zoomed.subscribe(this::switchZoom);
        model.episode().map(open -> open.map(Episode::id).orElse(-1L)).subscribe((before, after) -> {
            zoomed.set(false);
            sourceShown.set(false);
        });
        model.selected().subscribe((before, after) -> {
            if (zoomed.get()) {
                zoom.followSelection();
            }
        });
        for (ObservableValue<?> cause : List.of(
                model.episode(),
                sourceShown,
                model.selected(),
                session.blind(),
                session.physician(),
                model.worklist().status,
                zoomed,
                zoom.window.rangeProperty(),
                display.gainInUse,
                display.inverted,
                display.filters,
                display.overlay)) {
            cause.subscribe((before, after) -> update());
        }
        update();
    }

    @Override
    public void requestFocus() {
        (source.isVisible() ? source : zoomed.get() ? enlarged : strips).requestFocus();
    }

    /**
     * Confirms the page. If a strip is enlarged, it only returns to the whole page, so that no strip is confirmed
     * unseen.
     */
    void finish() {
        if (zoomed.get() || coversStrips()) {
            zoomed.set(false);
            sourceShown.set(false);
        } else {
            deciding.finish();
        }
    }

    /** Opens the menu of rhythms, for the calipers' stretch if they are set, and else for the selected span. */
    void nameRhythm() {
        model.withTrace(open -> {
            if (timeline.selected().get().isPresent()) {
                Bounds place = getCenter().localToScreen(getCenter().getLayoutBounds());
                ContextMenu menu = LaneMouse.menu(timeline, zoom.measured().filter(span -> zoomed.get()));
                menu.setId("rhythms");
                menu.show(this, place.getMaxX() - 220, place.getMinY());
            }
        });
    }

    void turnPage(int pages) {
        if (source.isVisible()) {
            source.turnPage(pages);
        } else {
            model.turnPage(pages);
        }
    }

    private boolean coversStrips() {
        return source.isVisible()
                && model.episode()
                        .get()
                        .filter(open -> open.recording().hasTrace())
                        .isPresent();
    }

    public void enlargeAt(double seconds) {
        zoomed.set(true);
        zoom.openAt(seconds);
        timeline.select(seconds);
    }

    private void switchZoom(boolean on) {
        if (on) {
            zoom.openOnSelection();
        }
        enlarged.setVisible(on);
        timeline.follow();
        showStripsUnlessCovered();
        requestFocus();
    }

    /** Under an episode without a trace, the strips still hold the episode before it. */
    private void showStripsUnlessCovered() {
        boolean hadFocus = source.isFocusWithin() || strips.isFocused();
        strips.setVisible(!zoomed.get() && !source.isVisible());
        if (hadFocus) {
            requestFocus();
        }
    }

    private Node toolBar(List<Node> tools) {
        List<Double> gains = Stream.concat(Stream.of(Display.AUTOMATIC), EcgPaper.GAINS.stream())
                .toList();
        HBox bar = Widgets.row(
                2,
                pager,
                scale,
                Widgets.spacer(),
                Widgets.rigid(Widgets.choice(
                        "Gain (+ and −)",
                        gains,
                        gain -> gain == Display.AUTOMATIC
                                ? "Auto gain"
                                : Words.format("%s mm/mV", gain).replace(".0 ", " "),
                        display.gain)),
                Widgets.iconToggle(Feather.REPEAT, "Invert (I)", display.inverted),
                filterMenu(),
                Widgets.iconToggle(Feather.WIND, "Denoised overlay (D)", display.denoised),
                Widgets.iconToggle(Feather.ZOOM_IN, "Enlarge, measure and correct (Z)", zoomed));
        bar.getChildren().add(sourceToggle);
        bar.getChildren().addAll(tools);
        bar.getChildren().add(Widgets.iconToggle(Feather.SIDEBAR, "Evidence and verdict (E)", evidenceShown));
        bar.setPadding(new Insets(4, 8, 4, 14));
        scale.setId("scale");
        return bar;
    }

    private Node filterMenu() {
        MenuButton menu = Widgets.named(
                Widgets.styled(new MenuButton("", new FontIcon(Feather.FILTER)), "flat", "button-icon", "no-arrow"),
                "Display filters");

        display.filtering.forEach((filter, on) -> {
            CheckMenuItem item = new CheckMenuItem("Filter: " + filter.title());
            item.selectedProperty().bindBidirectional(on);
            menu.getItems().add(item);
        });
        return Widgets.rigid(menu);
    }

    private VBox sidePanel(Detours detours) {
        ScrollPane evidence = Widgets.styled(
                Widgets.growing(new ScrollPane(new EvidencePane(
                        model,
                        deciding,
                        session,
                        display,
                        new RhythmPane(model, timeline, this::nameRhythm),
                        new SimilarPane(model, session)))),
                "plain");
        evidence.visibleProperty().bind(model.traced().map(Optional::isPresent));
        evidence.setFitToWidth(true);
        evidence.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
        VBox side = Widgets.styled(
                new VBox(new GlancePane(model, session, detours.editBackground), evidence, finishing),
                "side-panel",
                "right");
        side.prefWidthProperty()
                .bind(Bindings.min(380, Bindings.max(262, widthProperty().multiply(0.205))));
        side.minWidthProperty().bind(side.prefWidthProperty());
        return side;
    }

    private void update() {
        Episode episode = model.episode().get().orElse(null);
        if (episode == null) {
            return;
        }
        boolean blind = model.isBlind();
        boolean traced = episode.recording().hasTrace();
        boolean recovered = episode.recording().provenance() != null;
        source.show(recovered && (sourceShown.get() || !traced) ? episode : null);
        showStripsUnlessCovered();
        Widgets.show(sourceToggle, recovered && traced);
        Widgets.show(intervals.node(), !source.isVisible());
        decisions.show(episode, zoomed.get() || coversStrips());
        if (!traced) {
            Widgets.show(overview, false);
            Widgets.show(pager, false);
            scale.setText("");
            return;
        }
        boolean paged = episode.analysis().subEpisodes().size() > ReviewModel.STRIPS_PER_PAGE;
        Span page = model.pageSpan(episode);
        Widgets.show(overview, paged);
        Widgets.show(pager, paged);
        LocalDateTime started = episode.summary().recordedAt();
        pageName.setText(Words.offset(page.startSeconds())
                + (started == null
                        ? " – " + Words.offset(page.endSeconds())
                        : " · " + Words.time(started.plusSeconds((long) page.startSeconds()))));
        scale.setText((zoomed.get()
                        ? "Enlarged · Esc goes back"
                        : EcgPaper.caption(
                                EcgPaper.STANDARD_SPEED,
                                display.gainInUse.get(),
                                episode.recording().lead().calibrated(),
                                display.inverted.get()))
                + DisplayFilter.caption(display.filters.get())
                + (display.overlay.get().isPresent() ? " · " + DenoisedTrace.KEY : ""));
        intervals.show(
                episode,
                page,
                zoomed.get()
                        ? new Span(
                                zoom.window.range().startSeconds(),
                                zoom.window.range().endSeconds())
                        : model.selectedSpan(episode),
                blind);
    }
}
