package org.rhythmdesk.ui.review.source;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import javafx.scene.Group;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.image.Image;
import javafx.scene.image.ImageView;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.layout.StackPane;
import javafx.scene.shape.LineTo;
import javafx.scene.shape.MoveTo;
import javafx.scene.shape.PathElement;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.SourceDocuments;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;

/** One page of a document, as wide as there is room for, with a recovered trace laid over it. */
public final class PageView extends ScrollPane {
    private static final int PIXELS = 2400;
    private static final double MARGIN = 20;
    private static final double ROW_NUMBER_MILLIVOLTS = -0.4;

    private final Session session;
    private final ImageView picture = new ImageView();
    private final javafx.scene.shape.Path trace = Widgets.styled(new javafx.scene.shape.Path(), "recovered-trace");
    private final Group rowNumbers = new Group();
    private final Group sheet = new Group(picture, trace, rowNumbers);
    private Provenance.@Nullable Document document;
    private @Nullable Recording recording;
    private int page;
    private double zoom = 1;

    public PageView(Session session) {
        this.session = session;
        trace.setId("recovered-trace");
        picture.setPreserveRatio(true);
        setContent(new StackPane(new Group(sheet)));
        setFitToWidth(true);
        setPannable(true);
        setFocusTraversable(false);
        widthProperty().subscribe(this::draw);
    }

    /** @param overlaid whose trace to draw, or null */
    public void show(Provenance.Document shown, int number, @Nullable Recording overlaid) {
        recording = overlaid;
        if (shown.equals(document) && number == page) {
            draw();
            return;
        }
        document = shown;
        page = number;
        // The last page must not stay on screen under another patient's name.
        picture.setImage(null);
        draw();
        session.tasks().fetch(() -> image(SourceDocuments.page(shown, number, PIXELS)), image -> {
            if (shown.equals(document) && number == page) {
                picture.setImage(image);
                setVvalue(0);
                draw();
            }
        });
    }

    void zoomBy(double factor) {
        zoom = Math.max(0.4, Math.min(4, zoom * factor));
        draw();
    }

    void turn() {
        sheet.setRotate((sheet.getRotate() + 90) % 360);
    }

    private static Image image(BufferedImage drawn) {
        int width = drawn.getWidth();
        int height = drawn.getHeight();
        WritableImage image = new WritableImage(width, height);
        image.getPixelWriter()
                .setPixels(
                        0,
                        0,
                        width,
                        height,
                        PixelFormat.getIntArgbInstance(),
                        drawn.getRGB(0, 0, width, height, null, 0, width),
                        0,
                        width);
        return image;
    }

    private void draw() {
        Image image = picture.getImage();
        Provenance provenance = recording == null ? null : recording.provenance();
        double width = Math.max(100, getWidth() - MARGIN) * zoom;
        picture.setFitWidth(width);
        List<PathElement> elements = new ArrayList<>();
        rowNumbers.getChildren().clear();
        if (image != null && recording != null && provenance != null) {
            Lead lead = recording.lead();
            double height = width * image.getHeight() / image.getWidth();
            for (Provenance.Row row : provenance.choices().stream()
                    .filter(one -> one.page() == page)
                    .toList()) {
                Label number = Widgets.text("Row " + (rowNumbers.getChildren().size() + 1), "row-number");
                double start = row.span().startSeconds();
                number.relocate(
                        width * row.x(start, ROW_NUMBER_MILLIVOLTS),
                        Math.max(0, height * row.y(start, ROW_NUMBER_MILLIVOLTS)));
                rowNumbers.getChildren().add(number);
            }
            for (Provenance.Row row :
                    provenance.rows().stream().filter(one -> one.page() == page).toList()) {
                boolean connected = false;
                for (int i = lead.indexAt(row.span().startSeconds());
                        i < lead.indexAt(row.span().endSeconds());
                        i++) {
                    double x = width * row.x(i / lead.rateHz(), lead.millivolts()[i]);
                    double y = height * row.y(i / lead.rateHz(), lead.millivolts()[i]);
                    if (!Double.isNaN(x + y)) {
                        elements.add(connected ? new LineTo(x, y) : new MoveTo(x, y));
                    }
                    connected = !Double.isNaN(x + y);
                }
            }
        }
        trace.getElements().setAll(elements);
        // The print is dimmed, so that the two lines can be told apart.
        picture.setOpacity(elements.isEmpty() ? 1 : 0.55);
    }
}
