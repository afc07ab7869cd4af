package org.rhythmdesk.io.pdf;

import java.awt.geom.AffineTransform;
import java.awt.geom.GeneralPath;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.pdfbox.contentstream.PDContentStream;
import org.apache.pdfbox.contentstream.PDFGraphicsStreamEngine;
import org.apache.pdfbox.contentstream.operator.Operator;
import org.apache.pdfbox.cos.COSBase;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.io.RandomAccessRead;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.graphics.form.PDFormXObject;
import org.apache.pdfbox.pdmodel.graphics.image.PDImage;
import org.apache.pdfbox.pdmodel.graphics.state.PDGraphicsState;
import org.apache.pdfbox.util.Matrix;
import org.apache.pdfbox.util.Vector;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.task.UserException;

/** The lines, letters and pictures that a page draws, in millimetres from its top left corner as it is shown. */
final class PageContent extends PDFGraphicsStreamEngine {
    private static final long MOST_OPERATIONS = 30_000_000;
    private static final int MOST_POINTS = 3_000_000;
    private static final int MOST_SAVED_STATES = 5000;
    private static final int MOST_CLIPS = 1000;
    private static final int MOST_OPERANDS = 1_000_000;
    /** A point of a two-point segment takes this much, with its share of the path and of the stroke. */
    private static final int POINT_BYTES = 120;

    private static final int MOST_GLYPHS = 200_000;
    private static final double MM_PER_POINT = 25.4 / 72;
    private static final int CURVE_STEPS = 4;

    /** A letter that starts at (x, y) on its baseline, and moves the pen by (dx, dy). */
    record Glyph(String letter, double x, double y, double dx, double dy, double size) {}

    /** @param toPage maps shares of the picture, from its top left corner, to shares of the page */
    record Picture(PDImage image, AffineTransform toPage, double widthMm, double heightMm) {}

    final List<Polyline> strokes = new ArrayList<>();
    final List<Glyph> glyphs = new ArrayList<>();
    final double widthMm;
    final double heightMm;

    private final Path file;
    private final AtomicLong operations;
    private final AffineTransform toSheet = new AffineTransform();
    private final List<Picture> pictures = new ArrayList<>();
    private final List<Polyline> path = new ArrayList<>();
    private final Map<Path2D, Rectangle2D> clipBounds = new IdentityHashMap<>();
    private final Rectangle2D page;
    private final Point2D.Float current = new Point2D.Float();
    private boolean clipPending;
    private int points;
    private int filledPoints;
    private int letters;

    private PageContent(Path file, PDPage source, AtomicLong operations) {
        super(source);
        this.file = file;
        this.operations = operations;
        PDRectangle box = source.getCropBox();
        int turns = Math.floorMod(source.getRotation() / 90, 4);
        double unit = MM_PER_POINT * source.getUserUnit();
        widthMm = unit * (turns % 2 == 0 ? box.getWidth() : box.getHeight());
        heightMm = unit * (turns % 2 == 0 ? box.getHeight() : box.getWidth());
        page = new Rectangle2D.Double(0, 0, widthMm, heightMm);
        toSheet.translate(widthMm / 2, heightMm / 2);
        toSheet.quadrantRotate(turns);
        toSheet.scale(unit, -unit);
        toSheet.translate(-box.getLowerLeftX() - box.getWidth() / 2, -box.getLowerLeftY() - box.getHeight() / 2);
    }

    /** @param operations counts the drawing operations of the whole document */
    static PageContent of(Path file, PDPage page, AtomicLong operations) throws IOException {
        PageContent content = new PageContent(file, page, operations);
        content.require(
                content.widthMm >= 1 && content.heightMm >= 1 && content.longerSideMm() <= 5100,
                "1 mm to 5 m for a page's side");
        content.checkOperands(page);
        content.processPage(page);
        return content;
    }

    double longerSideMm() {
        return Math.max(widthMm, heightMm);
    }

    /** Whether a trace could be there as pixels, or as a filled outline. */
    boolean mayHidePicturedTrace() {
        return hasLargePicture() || filledPoints > 1500;
    }

    boolean hasLargePicture() {
        return pictures.stream()
                        .mapToDouble(picture -> picture.widthMm * picture.heightMm)
                        .sum()
                > 0.04 * widthMm * heightMm;
    }

    double pictureDpi() {
        return pictures.stream()
                .max(Comparator.comparingDouble(picture -> picture.widthMm * picture.heightMm))
                .map(picture -> picture.image.getWidth() / picture.widthMm * 25.4)
                .orElse(0.0);
    }

    /** The one upright picture that is all there is to the page, but for text; else null. */
    @Nullable
    Picture solePicture() {
        Picture only = pictures.size() == 1 && strokes.size() < 10 ? pictures.get(0) : null;
        return only != null
                        && !only.image.isStencil()
                        && only.toPage.getScaleX() > 0
                        && only.toPage.getScaleY() > 0
                        && Math.abs(only.widthMm / only.heightMm * only.image.getHeight() / only.image.getWidth() - 1)
                                < 0.02
                ? only
                : null;
    }

    @Nullable
    String unreadEncoding() {
        return pictures.stream()
                .map(picture -> String.valueOf(picture.image.getSuffix()))
                .filter(suffix -> suffix.equals("jpx") || suffix.equals("jb2"))
                .findFirst()
                .map(suffix -> suffix.equals("jpx") ? "JPEG 2000" : "JBIG2")
                .orElse(null);
    }

    /** PDFBox collects operands until an operator comes, without a limit, so they are counted before it starts. */
    private void checkOperands(PDContentStream stream) throws IOException {
        try (RandomAccessRead in = stream.getContentsForStreamParsing()) {
            byte[] block = new byte[1 << 14];
            int operands = 0;
            boolean between = true;
            for (int read = in.read(block); read > 0; read = in.read(block)) {
                for (int i = 0; i < read; i++) {
                    boolean opens = block[i] == '/' || block[i] == '[' || block[i] == '(' || block[i] == '<';
                    if (opens || between && block[i] > ' ') {
                        operands = Character.isLetter(block[i]) ? 0 : operands + 1;
                    }
                    between = block[i] <= ' ' || block[i] == ']' || block[i] == ')' || block[i] == '>';
                }
                require(operands <= MOST_OPERANDS, "1 million operands to an operation");
            }
        }
    }

    private void require(boolean within, String limit) {
        if (!within) {
            throw new SafePdf.BeyondLimit(new UserException(file, "it is a PDF beyond the limit of " + limit));
        }
    }

    @Override
    protected void processOperator(Operator operator, List<COSBase> operands) throws IOException {
        require(operations.incrementAndGet() <= MOST_OPERATIONS, "30 million drawing operations");
        require(getLevel() <= Limits.NESTING, Limits.NESTING + " levels of nesting");
        require(getGraphicsStackSize() <= MOST_SAVED_STATES, "5,000 saved graphics states");
        super.processOperator(operator, operands);
    }

    @Override
    public void showForm(PDFormXObject form) throws IOException {
        // Opening a form costs as much as many operations, and forms that call each other multiply.
        operations.addAndGet(100);
        checkOperands(form);
        super.showForm(form);
    }

    @Override
    protected void showGlyph(Matrix placement, PDFont font, int code, Vector advance) {
        require(++letters <= MOST_GLYPHS, "200,000 letters on a page");
        double[] ends = {0, 0, advance.getX(), 0, 0, 1};
        placement.createAffineTransform().transform(ends, 0, ends, 0, 3);
        toSheet.transform(ends, 0, ends, 0, 3);
        String letter = font.toUnicode(code);
        if (letter != null) {
            glyphs.add(new Glyph(
                    letter,
                    ends[0],
                    ends[1],
                    ends[2] - ends[0],
                    ends[3] - ends[1],
                    Math.hypot(ends[4] - ends[0], ends[5] - ends[1])));
        }
    }

    @Override
    public void drawImage(PDImage image) {
        try {
            Limits.checkPixels(file, image.getWidth(), image.getHeight());
        } catch (UserException tooLarge) {
            throw new SafePdf.BeyondLimit(tooLarge);
        }
        operations.addAndGet(100 + (long) image.getWidth() * image.getHeight() / 200);
        AffineTransform placement = new AffineTransform(toSheet);
        placement.concatenate(
                getGraphicsState().getCurrentTransformationMatrix().createAffineTransform());
        placement.concatenate(new AffineTransform(1, 0, 0, -1, 0, 1));
        double across = Math.hypot(placement.getScaleX(), placement.getShearY());
        double down = Math.hypot(placement.getShearX(), placement.getScaleY());
        placement.preConcatenate(AffineTransform.getScaleInstance(1 / widthMm, 1 / heightMm));
        pictures.add(new Picture(image, placement, across, down));
    }

    @Override
    public void moveTo(float x, float y) {
        path.add(new Polyline(0, page));
        lineTo(x, y);
    }

    @Override
    public void lineTo(float x, float y) {
        require(++points <= MOST_POINTS, "3 million points on a page");
        if (points % 100_000 == 0) {
            try {
                Limits.checkHeld(file, (double) POINT_BYTES * points + 2.0 * Double.BYTES * operations.get());
            } catch (UserException tooLarge) {
                throw new SafePdf.BeyondLimit(tooLarge);
            }
        }
        if (path.isEmpty()) {
            path.add(new Polyline(0, page));
        }
        path.get(path.size() - 1).add(x, y);
        current.setLocation(x, y);
    }

    @Override
    public void curveTo(float x1, float y1, float x2, float y2, float x3, float y3) {
        float x0 = current.x;
        float y0 = current.y;
        for (int step = 1; step <= CURVE_STEPS; step++) {
            float t = (float) step / CURVE_STEPS;
            float u = 1 - t;
            lineTo(
                    u * u * u * x0 + 3 * u * t * (u * x1 + t * x2) + t * t * t * x3,
                    u * u * u * y0 + 3 * u * t * (u * y1 + t * y2) + t * t * t * y3);
        }
    }

    @Override
    public void appendRectangle(Point2D first, Point2D second, Point2D third, Point2D fourth) {
        moveTo((float) first.getX(), (float) first.getY());
        for (Point2D corner : List.of(second, third, fourth, first)) {
            lineTo((float) corner.getX(), (float) corner.getY());
        }
    }

    @Override
    public void closePath() {
        if (!path.isEmpty()) {
            Polyline open = path.get(path.size() - 1);
            lineTo((float) open.x[0], (float) open.y[0]);
        }
    }

    @Override
    public @Nullable Point2D getCurrentPoint() {
        return path.isEmpty() ? null : new Point2D.Float(current.x, current.y);
    }

    @Override
    public void clip(int windingRule) {
        clipPending = true;
    }

    @Override
    public void endPath() {
        if (clipPending && !path.isEmpty()) {
            Rectangle2D bounds = path.get(0).bounds();
            path.forEach(part -> bounds.add(part.bounds()));
            getGraphicsState().intersectClippingPath(new GeneralPath(bounds));
            require(getGraphicsState().getCurrentClippingPaths().size() <= MOST_CLIPS, "1,000 clipping paths at once");
        }
        clipPending = false;
        path.clear();
    }

    @Override
    public void strokePath() {
        PDGraphicsState state = getGraphicsState();
        if (state.getAlphaConstant() > 0) {
            int pen = 31 * Arrays.hashCode(state.getStrokingColor().getComponents())
                    + Float.hashCode(state.getLineWidth());
            path.forEach(drawn -> keep(drawn, pen));
        }
        endPath();
    }

    /** A thin filled rectangle is a ruled line by another name. */
    @Override
    public void fillPath(int windingRule) {
        for (Polyline shape : path) {
            Rectangle2D box = shape.bounds();
            if (shape.size <= 6
                    && shape.isRectilinear()
                    && Math.min(box.getWidth(), box.getHeight()) * MM_PER_POINT < 0.6) {
                boolean upright = box.getHeight() > box.getWidth();
                Polyline rule = new Polyline(0, page);
                rule.add(upright ? box.getCenterX() : box.getMinX(), upright ? box.getMinY() : box.getCenterY());
                rule.add(upright ? box.getCenterX() : box.getMaxX(), upright ? box.getMaxY() : box.getCenterY());
                keep(rule, 0);
            } else {
                filledPoints += shape.size;
            }
        }
        endPath();
    }

    @Override
    public void fillAndStrokePath(int windingRule) {
        strokePath();
    }

    @Override
    public void shadingFill(COSName shading) {
        // A shading is never a trace or a grid.
    }

    private void keep(Polyline drawn, int pen) {
        Rectangle2D clip = page;
        List<Path2D> clips = getGraphicsState().getCurrentClippingPaths();
        operations.addAndGet(clips.size() / 8);
        for (Path2D outline : clips) {
            clip = clip.createIntersection(clipBounds.computeIfAbsent(
                    outline, shape -> toSheet.createTransformedShape(shape).getBounds2D()));
        }
        Polyline stroke = new Polyline(pen, page);
        stroke.x = drawn.x.clone();
        stroke.y = drawn.y.clone();
        stroke.size = drawn.size;
        stroke.transform(toSheet);
        stroke.clip = clip;
        Rectangle2D box = stroke.bounds();
        if (stroke.size > 1
                && !clip.isEmpty()
                && Math.abs(box.getX()) + Math.abs(box.getY()) + box.getWidth() + box.getHeight() < 1e6) {
            strokes.add(stroke);
        }
    }
}
