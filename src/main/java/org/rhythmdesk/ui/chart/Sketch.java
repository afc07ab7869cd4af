package org.rhythmdesk.ui.chart;

import javafx.scene.AccessibleRole;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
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

    protected abstract void paint(GraphicsContext graphics, double width, double height);

    protected final Palette palette() {
        return palette;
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
        GraphicsContext graphics = canvas.getGraphicsContext2D();
        graphics.clearRect(0, 0, width, height);
        graphics.save();
        paint(graphics, width, height);
        graphics.restore();
    }
}
