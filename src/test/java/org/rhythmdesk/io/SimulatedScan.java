package org.rhythmdesk.io;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Random;
import org.rhythmdesk.recording.Lead;

/**
 * Paints rows of simulated ECG as a scanner sees them, at 25 mm/s and 10 mm/mV.
 *
 * @param pixelsPerMm the resolution
 * @param steepInk how dark the steepest strokes are, from 0 to 1; a pen leaves less ink where it moves fast
 * @param blackRules whether black lines mark each second, and each row's base line
 * @param onePaper whether the rows share one grid
 */
record SimulatedScan(
        double pixelsPerMm, double penMm, double steepInk, boolean blackRules, boolean onePaper, boolean grey) {
    private static final int MARGIN_MM = 15;
    private static final int ROW_MM = 45;

    static SimulatedScan random(Random random, boolean onePaper) {
        int kind = random.nextInt(3);
        return new SimulatedScan(
                random.nextDouble(3.5, 6),
                random.nextDouble(0.22, 0.4),
                kind == 0 ? random.nextDouble(0.05, 0.6) : 1,
                kind == 1,
                onePaper,
                random.nextInt(3) == 0);
    }

    BufferedImage paint(List<Lead> rows) {
        int width = (int) (5 * Math.ceil(5 * rows.get(0).durationSeconds() - 0.01));
        BufferedImage image = new BufferedImage(
                (int) (pixelsPerMm * (width + 2 * MARGIN_MM)),
                (int) (pixelsPerMm * (ROW_MM * rows.size() + 10)),
                grey ? BufferedImage.TYPE_BYTE_GRAY : BufferedImage.TYPE_INT_RGB);
        Graphics2D pen = image.createGraphics();
        pen.setBackground(Color.WHITE);
        pen.clearRect(0, 0, image.getWidth(), image.getHeight());
        pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        pen.scale(pixelsPerMm, pixelsPerMm);
        pen.translate(MARGIN_MM, 5);
        for (int row = 0; row < rows.size(); row++) {
            grid(pen, width, ROW_MM * row, onePaper ? ROW_MM : ROW_MM - 10);
        }
        for (int row = 0; row < rows.size(); row++) {
            double zero = ROW_MM * row + 20;
            use(pen, Color.BLACK, 0.25);
            if (blackRules) {
                pen.draw(new Line2D.Double(0, zero, width, zero));
            }
            double[] pulse = {-10, 0, -9, 0, -9, -10, -4, -10, -4, 0, -3, 0};
            for (int i = 2; i < pulse.length; i += 2) {
                pen.draw(new Line2D.Double(pulse[i - 2], zero + pulse[i - 1], pulse[i], zero + pulse[i + 1]));
            }
            trace(pen, rows.get(row), zero);
        }
        return image;
    }

    private void grid(Graphics2D pen, int width, int top, int height) {
        for (int step : new int[] {1, 5}) {
            use(pen, step == 1 ? new Color(250, 220, 220) : new Color(235, 150, 155), step == 1 ? 0.12 : 0.25);
            for (int x = 0; x <= width; x += step) {
                pen.draw(new Line2D.Double(x, top, x, top + height));
            }
            for (int y = top; y <= top + height; y += step) {
                pen.draw(new Line2D.Double(0, y, width, y));
            }
        }
        use(pen, Color.BLACK, 0.25);
        for (int x = 0; blackRules && x <= width; x += 25) {
            pen.draw(new Line2D.Double(x, top, x, top + height));
        }
    }

    private void trace(Graphics2D pen, Lead lead, double zero) {
        double step = 25 / lead.rateHz();
        for (int i = 1; i < lead.length(); i++) {
            double from = zero - 10 * lead.millivolts()[i - 1];
            double to = zero - 10 * lead.millivolts()[i];
            double steepness = Math.min(1, Math.abs(to - from) / step / 4);
            float light = (float) (steepness * (1 - steepInk));
            use(pen, new Color(light, light, light), penMm);
            pen.draw(new Line2D.Double((i - 1) * step, from, i * step, to));
        }
    }

    private static void use(Graphics2D pen, Color colour, double widthMm) {
        pen.setColor(colour);
        pen.setStroke(new BasicStroke((float) widthMm, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    }
}
