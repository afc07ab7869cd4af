package org.rhythmdesk.ui.review.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.SourceDocuments;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Widgets;

/** Pages through an episode's documents, with our trace laid over the printed one. */
public final class SourcePane extends VBox {
    private record Page(Provenance.Document document, int number) {}

    private final ReviewModel model;
    private final Session session;
    private final PageView view;
    private final BooleanProperty overlaid = new SimpleBooleanProperty(true);
    private final Label place = Widgets.rigid(Widgets.text("", "fine"));
    private final Label remark = Widgets.text("", "muted", "fine");
    private final Button attachStrip =
            Widgets.button("Attach a strip…", () -> setScale(PaperSettings.NONE), "small", "accent");
    private final Node bar;
    private final FlowPane question = Widgets.styled(new FlowPane(8, 4), "row-question");
    private final Node nothing = Widgets.growing(Widgets.emptyState(
            Feather.FILE,
            "No trace and no document",
            "The transmission tells of this episode, but holds no strip. Look it up in the maker's portal, then give a verdict, or attach the portal's report.",
            Widgets.button("Attach a report…", this::attachFile)));
    private List<Page> pages = List.of();
    private @Nullable Recording recording;
    private long episodeId;
    private int index;

    public SourcePane(ReviewModel model, Session session) {
        this.model = model;
        this.session = session;
        setId("source");
        getStyleClass().add("source-pane");
        view = Widgets.growing(new PageView(session));
        place.setId("source-page");
        bar = Widgets.row(
                4,
                Widgets.iconButton(Feather.CHEVRON_LEFT, "Previous page (Left)", () -> turnPage(-1)),
                place,
                Widgets.iconButton(Feather.CHEVRON_RIGHT, "Next page (Right)", () -> turnPage(1)),
                remark,
                Widgets.spacer(),
                Widgets.iconToggle(Feather.ACTIVITY, "Lay our trace over the page", overlaid),
                Widgets.iconButton(Feather.MINUS, "Smaller", () -> view.zoomBy(0.8)),
                Widgets.iconButton(Feather.PLUS, "Larger", () -> view.zoomBy(1.25)),
                Widgets.iconButton(Feather.ROTATE_CW, "Turn", view::turn),
                Widgets.rigid(attachStrip),
                Widgets.rigid(Widgets.button("Set scale and rows…", () -> setScale(PaperSettings.NONE), "small")));
        question.setId("row-question");
        getChildren().addAll(bar, question, view, nothing);
        overlaid.subscribe((before, after) -> draw());
        setVisible(false);
    }

    /** @param episode null hides the pane */
    public void show(@Nullable Episode episode) {
        setVisible(episode != null);
        episodeId = episode == null ? 0 : episode.id();
        Recording shown = episode == null ? null : episode.recording();
        Provenance provenance = shown == null ? null : shown.provenance();
        if (shown != null && recording != null && Objects.equals(provenance, recording.provenance())) {
            return;
        }
        recording = shown;
        pages = List.of();
        draw();
        if (provenance != null) {
            session.tasks().fetch(() -> pagesOf(provenance), found -> {
                if (Objects.equals(shown, recording)) {
                    pages = found;
                    double seconds = model.selected().get() * Span.SUB_EPISODE_SECONDS;
                    index = provenance.rows().stream()
                            .filter(row -> row.span().endSeconds() > seconds)
                            .mapToInt(Provenance.Row::page)
                            .findFirst()
                            .orElse(provenance.page());
                    draw();
                }
            });
        }
    }

    public void turnPage(int step) {
        index = Math.max(0, Math.min(pages.size() - 1, index + step));
        draw();
    }

    private static List<Page> pagesOf(Provenance provenance) throws UserException {
        List<Page> pages = new ArrayList<>();
        for (Provenance.Document document : provenance.documents()) {
            IntStream.range(0, SourceDocuments.pageCount(document))
                    .forEach(number -> pages.add(new Page(document, number)));
        }
        return pages;
    }

    private void draw() {
        Provenance provenance = recording == null ? null : recording.provenance();
        boolean ready = index < pages.size();
        Widgets.show(nothing, provenance != null && provenance.documents().isEmpty());
        Widgets.show(bar, ready);
        Widgets.show(view, ready);
        Widgets.show(
                attachStrip,
                provenance != null
                        && provenance.medium() == Provenance.Medium.NONE
                        && provenance.layout().isEmpty());
        ask(ready && provenance != null ? provenance.choices().size() : 0);
        if (ready && recording != null) {
            place.setText("Page " + (index + 1) + " of " + pages.size());
            remark.setText(recording.hasTrace() && overlaid.get() ? "Our trace is in blue" : "");
            view.show(pages.get(index).document, pages.get(index).number, overlaid.get() ? recording : null);
        }
    }

    /** Offers each of some rows that gave no trace, since they may be different leads. */
    private void ask(int rows) {
        Widgets.show(question, rows > 0);
        question.getChildren().setAll(Widgets.text("Which row shows one lead throughout?"));
        for (int row = 1; row <= rows; row++) {
            PaperSettings chosen = new PaperSettings(null, null, rows, row, false);
            question.getChildren().add(Widgets.button("Row " + row, () -> setScale(chosen), "small"));
        }
        question.getChildren()
                .add(Widgets.button(
                        "All, one after another", () -> setScale(new PaperSettings(null, null, 1, 1, false)), "small"));
    }

    private void attachFile() {
        long id = episodeId;
        session.shell()
                .dialogs()
                .openFile(
                        "Attach the episode's report",
                        file -> attach(session, id, () -> {
                            if (Recordings.parts(file, ReadOptions.DEFAULT).size() > 1) {
                                throw new UserException(
                                        file,
                                        "it holds several episodes. Save this one's report alone, or attach it with `rhythmdesk attach --part N`");
                            }
                            return Recordings.read(file);
                        }));
    }

    static void attach(Session session, long episodeId, Tasks.Work<Recording> traced) {
        session.withName(
                () -> session.tasks()
                        .queue(
                                () -> {
                                    session.desk().importer().attach(episodeId, traced.run());
                                    return episodeId;
                                },
                                attached -> {
                                    session.shell().notices().say("The trace was attached");
                                    session.poll();
                                }),
                () -> {});
    }

    private void setScale(PaperSettings rows) {
        if (recording != null && index < pages.size()) {
            new PaperDialog(model, session, episodeId, recording, pages.get(index).document, pages.get(index).number)
                    .show(rows);
        }
    }
}
