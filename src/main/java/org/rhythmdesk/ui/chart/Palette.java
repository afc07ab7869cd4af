package org.rhythmdesk.ui.chart;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javafx.css.CssMetaData;
import javafx.css.SimpleStyleableObjectProperty;
import javafx.css.Styleable;
import javafx.css.StyleableProperty;
import javafx.css.converter.PaintConverter;
import javafx.scene.layout.Region;
import javafx.scene.paint.Color;
import javafx.scene.paint.Paint;

/** An invisible node that reads the theme's variables, since a canvas cannot be styled. Add it to any parent. */
public final class Palette extends Region {
    private static final List<CssMetaData<? extends Styleable, ?>> VARIABLES = Arrays.stream(Ink.values())
            .<CssMetaData<? extends Styleable, ?>>map(Variable::new)
            .toList();

    private final Map<Ink, SimpleStyleableObjectProperty<Paint>> paints = new EnumMap<>(Ink.class);
    private final Runnable onChange;

    /** Makes a palette that runs a callback whenever a colour changes, as when the theme is switched. */
    public Palette(Runnable onChange) {
        this.onChange = onChange;
        // A property is inherited from the nearest styled ancestor only, but a looked-up colour from any.
        setStyle(Arrays.stream(Ink.values())
                .map(ink -> "-ink" + ink.variable() + ": " + ink.variable())
                .collect(Collectors.joining("; ")));
        setManaged(false);
        setMouseTransparent(true);
    }

    public Color color(Ink ink) {
        SimpleStyleableObjectProperty<Paint> paint = paints.get(ink);
        return paint != null && paint.get() instanceof Color color ? color : Color.TRANSPARENT;
    }

    public static int argb(Color color) {
        return (int) Math.round(255 * color.getOpacity()) << 24
                | (int) Math.round(255 * color.getRed()) << 16
                | (int) Math.round(255 * color.getGreen()) << 8
                | (int) Math.round(255 * color.getBlue());
    }

    @Override
    public List<CssMetaData<? extends Styleable, ?>> getCssMetaData() {
        return VARIABLES;
    }

    private static final class Variable extends CssMetaData<Palette, Paint> {
        private final Ink ink;

        Variable(Ink ink) {
            super("-ink" + ink.variable(), PaintConverter.getInstance(), Color.TRANSPARENT);
            this.ink = ink;
        }

        @Override
        public boolean isSettable(Palette palette) {
            return true;
        }

        @Override
        public StyleableProperty<Paint> getStyleableProperty(Palette palette) {
            return palette.paints.computeIfAbsent(ink, unused -> {
                var paint = new SimpleStyleableObjectProperty<Paint>(this, palette, ink.name(), Color.TRANSPARENT);
                paint.addListener((property, before, after) -> palette.onChange.run());
                return paint;
            });
        }
    }
}
