package org.rhythmdesk.ui.chart;

import javafx.scene.AccessibleRole;
import javafx.scene.canvas.Canvas;
import javafx.scene.image.Image;
import javafx.scene.layout.Region;

/** A canvas that fills the room it is given and repaints, at most once a frame, when its size or the theme changes. */
public abstract class Sketch extends Region {
    private final Canvas canvas = new Canvas();
    private final Palette palette = new Palette(this::repaint);
    private boolean stale = true;

    protected Sketch() {
        canvas.setManaged(false);
        getChildren().addAll(canvas, palette);
        setAccessibleRole(AccessibleRole.IMAGE_VIEW);
    }

    public final void repaint() {
        stale = true;
        requestLayout();
    }

    protected abstract void paint(Pen pen, double width, double height);

    /** Paints at the size that it has on screen. */
    public final void paintWith(Pen pen) {
        pen.save();
        paint(pen, canvas.getWidth(), canvas.getHeight());
        pen.restore();
    }

    public final Palette palette() {
        return palette;
    }

    /** Draws an image beneath whatever is painted next. It appears on the screen but not in exported figures. */
    protected final void paintBackdrop(Image image) {
        canvas.getGraphicsContext2D().setImageSmoothing(false);
        canvas.getGraphicsContext2D().drawImage(image, 0, 0);
    }

    @Override
    protected void layoutChildren() {
        double width = Math.floor(getWidth());
        double height = Math.floor(getHeight());
        if (width < 1 || height < 1 || (!stale && width == canvas.getWidth() && height == canvas.getHeight())) {
            return;
        }
        stale = false;
        canvas.setWidth(width);
        canvas.setHeight(height);
        canvas.getGraphicsContext2D().clearRect(0, 0, width, height);
        paintWith(new CanvasPen(canvas.getGraphicsContext2D()));
    }
}
