package org.rhythmdesk.io.picture;

import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.io.strip.Curve;
import org.rhythmdesk.io.strip.Paper;
import org.rhythmdesk.io.strip.Pulse;
import org.rhythmdesk.io.strip.Row;
import org.rhythmdesk.io.strip.Sheet;
import org.rhythmdesk.io.strip.Spikes;
import org.rhythmdesk.recording.Provenance;

/**
 * Finds the rows in a picture: straightens it, measures its grid, takes the grid away, and follows each line. The grid is
 * the only measure, so a picture without one gives no rows.
 */
public final class PictureSheet {
    private static final String NO_PAPER =
            "it shows no even ECG grid. A photograph taken at an angle cannot be read; scan the page flat";
    private static final String PHOTOGRAPH =
            "its grid is uneven, as in a photograph taken at an angle; scan the page flat";
    private static final double FEWEST_PIXELS_PER_MM = 2.7;
    /** A grid whose cells differ by more than this share from side to side is seen at an angle. */
    private static final double MOST_DISTORTION = 0.008;

    /** Lines that run closer than this may touch, and then cannot be told apart. */
    private static final double CROWDED_MM = 16;

    private final int page;
    private final List<Plane> planes;
    private final AffineTransform toPage;
    private boolean hangingPulse;

    private PictureSheet(int page, List<Plane> planes, AffineTransform toPage) {
        this.page = page;
        this.planes = planes;
        this.toPage = toPage;
    }

    /** @param toPage maps shares of the picture's size to shares of its page's */
    public static Sheet read(int page, BufferedImage image, AffineTransform toPage) {
        int factor = Plane.reduction(image);
        if (Math.min(image.getWidth(), image.getHeight()) < 48 * factor
                || Math.max(image.getWidth(), image.getHeight()) > 16_000 * factor) {
            return Sheet.empty(page, "it is too small or too narrow");
        }
        AffineTransform fromPixels = new AffineTransform(toPage);
        fromPixels.scale((double) factor / image.getWidth(), (double) factor / image.getHeight());
        PictureSheet upright = new PictureSheet(page, Plane.of(image), fromPixels);
        Sheet sheet = upright.read();
        if (!sheet.rows().isEmpty()) {
            return upright.rightWayUp(sheet, false);
        }
        PictureSheet sideways = upright.turned();
        Sheet other = sideways.read();
        return other.rows().isEmpty() ? sheet : sideways.rightWayUp(other, true);
    }

    /** Read upside down, a trace would run backward. The pulse tells which way is up, or else the T waves do. */
    private Sheet rightWayUp(Sheet sheet, boolean sideways) {
        if (!sheet.pulses().isEmpty()) {
            return sheet;
        }
        double forwardness = Sample.of(sheet.rows().stream()
                        .mapToDouble(row -> new Spikes(row.curve(), row.curve().left(), 25).forwardness())
                        .toArray())
                .median();
        if (hangingPulse || sideways && forwardness < -0.3) {
            return turned().turned().read();
        }
        return forwardness > (sideways ? 0.3 : -0.6)
                ? sheet
                : new Sheet(
                        page,
                        sheet.medium(),
                        sheet.toPage(),
                        sheet.rows(),
                        sheet.papers(),
                        sheet.pulses(),
                        sheet.texts(),
                        "it is unclear which way up the picture is");
    }

    private PictureSheet turned() {
        AffineTransform back = new AffineTransform(toPage);
        back.concatenate(new AffineTransform(0, -1, 1, 0, 0, planes.get(0).height()));
        return new PictureSheet(page, planes.stream().map(Plane::turned).toList(), back);
    }

    private Sheet read() {
        // A green grid is faint in the green plane, so the others get their turn.
        Sheet sheet = Sheet.empty(page, NO_PAPER);
        for (int i = 0; i < Math.min(2, planes.size()) && NO_PAPER.equals(sheet.doubt()); i++) {
            sheet = read(planes.get(i));
        }
        return sheet;
    }

    private Sheet read(Plane withGrid) {
        AffineTransform skew = Skew.of(withGrid);
        Plane straight = withGrid.resampled(skew);
        double cell = new Ruling(straight.columnMeans(0, straight.height())).cell();
        List<Band> bands = Double.isNaN(cell) ? List.of() : Band.in(straight, cell);
        if (bands.isEmpty()) {
            return Sheet.empty(page, NO_PAPER);
        }
        if (isDistorted(straight, bands)) {
            return Sheet.empty(page, PHOTOGRAPH);
        }
        if (cell / 5 < FEWEST_PIXELS_PER_MM) {
            return Sheet.empty(page, "it is too coarse; it needs at least 70 dpi");
        }
        Plane clearest = straight;
        Ink.Levels levels = Ink.Levels.of(straight, bands);
        for (Plane plane : planes) {
            if (!plane.equals(withGrid) && levels.grid() > levels.share(0.1)) {
                Plane other = plane.resampled(skew);
                Ink.Levels otherLevels = Ink.Levels.of(other, bands);
                clearest = otherLevels.contrast() > levels.contrast() ? other : clearest;
                levels = otherLevels.contrast() > levels.contrast() ? otherLevels : levels;
            }
        }
        Ink ink = new Ink(clearest, bands, levels, !skew.isIdentity());
        Relief relief = new Relief(clearest, bands, levels);
        ink.addStrokes(relief.clearStrokes());
        ink.eraseBlots(0.62 * cell);
        AffineTransform fromMillimetres = new AffineTransform(toPage);
        fromMillimetres.concatenate(skew);
        fromMillimetres.scale(cell / 5, cell / 5);
        return rows(ink, relief, bands, cellHeight(straight, bands) / cell, fromMillimetres);
    }

    /** The height of a cell, which a stretched picture changes; the cell's width if it cannot be told apart from that. */
    private static double cellHeight(Plane plane, List<Band> bands) {
        Band band = bands.get(0);
        double[] profile =
                Arrays.copyOfRange(plane.rowMeans(band.firstColumn(), band.lastColumn()), band.top(), band.bottom());
        double height = new Ruling(profile).near(band.cell(), 0.12, 8);
        return Math.abs(height / band.cell() - 1) > 0.025 ? height : band.cell();
    }

    private static boolean isDistorted(Plane plane, List<Band> bands) {
        double cell = bands.get(0).cell();
        DoubleSummaryStatistics cells = new DoubleSummaryStatistics();
        for (Band band : bands) {
            int slabs = (int) Math.max(1, (band.bottom() - band.top()) / (6 * cell));
            for (int slab = 0; slab < slabs; slab++) {
                int height = (band.bottom() - band.top()) / slabs;
                double[] profile = plane.columnMeans(band.top() + slab * height, band.top() + (slab + 1) * height);
                int middle = profile.length / 2;
                DoubleStream.of(
                                new Ruling(Arrays.copyOfRange(profile, 0, middle)).near(cell, 0.06, 20),
                                new Ruling(Arrays.copyOfRange(profile, middle, profile.length)).near(cell, 0.06, 20))
                        .filter(Double::isFinite)
                        .forEach(cells);
            }
        }
        return cells.getMax() - cells.getMin() > MOST_DISTORTION * cell + 0.05;
    }

    private Sheet rows(Ink ink, Relief relief, List<Band> bands, double aspect, AffineTransform fromMillimetres) {
        double millimetre = bands.get(0).cell() / 5;
        List<Row> rows = new ArrayList<>();
        List<Paper> papers = new ArrayList<>();
        List<Pulse> pulses = new ArrayList<>();
        boolean lostLine = false;
        for (Band band : bands) {
            Paper paper = new Paper(
                    (band.left() + 0.5) / millimetre,
                    (band.right() + 0.5) / millimetre,
                    band.top() / millimetre,
                    band.bottom() / millimetre,
                    5,
                    5 * aspect);
            papers.add(paper);
            List<Row> own = new ArrayList<>();

            List<Course> courses = new Follower(ink, band).lines();
            double[] levels = courses.stream()
                    .filter(course ->
                            !course.isStraight() && course.columns().length > 0.5 * (band.right() - band.left()))
                    .mapToDouble(Course::level)
                    .filter(level -> level > band.top() && level < band.bottom())
                    .sorted()
                    .toArray();
            // Long lines close together are what is left of a grid, or channels; either can be mistaken for the trace.
            lostLine |= IntStream.range(2, levels.length)
                    .anyMatch(i -> levels[i] - levels[i - 2] < CROWDED_MM * millimetre);
            for (Course course : courses) {
                Pulse pulse = course.isStraight() ? null : withoutPulse(course, ink, millimetre);
                Curve line = course.isStraight() || course.columns().length == 0 ? null : course.centreLine(ink, band);
                if (line != null && isRow(line, course, band)) {
                    Row row = new Row(line.scaled(1 / millimetre), paper);
                    own.add(row);
                    lostLine |= course.overruns(band) && (pulse == null || pulse.left() < line.left());
                    if (pulse != null) {
                        pulses.add(new Pulse(
                                pulse.left() / millimetre,
                                pulse.right() / millimetre,
                                pulse.base() / millimetre,
                                pulse.height() / millimetre));
                    }
                } else if (line != null) {
                    lostLine |= line.width() > 0.5 * (band.right() - band.left())
                            && course.isConnected(millimetre)
                            && paper.spans(line.level() / millimetre);
                }
            }
            List<Row> kept = withoutScraps(own);
            rows.addAll(kept);
            lostLine |= levels.length > 0 && kept.isEmpty() && band.bottom() - band.top() > 3.5 * band.cell();
        }
        rows.sort(Comparator.comparingDouble(Row::level));
        Proof proof = new Proof(
                ink,
                relief.faintStrokes(),
                rows.stream().map(row -> row.curve().scaled(millimetre)).toList(),
                millimetre);
        rows.replaceAll(row -> new Row(
                proof.checked(row.curve().scaled(millimetre)).scaled(1 / millimetre),
                row.level(),
                row.paper(),
                row.marks()));
        return new Sheet(
                page,
                Provenance.Medium.PICTURE,
                fromMillimetres,
                rows,
                papers,
                pulses,
                List.of(),
                rows.isEmpty()
                        ? "its grid holds no line that could be followed"
                        : isCrowded(rows)
                                ? Sheet.SEVERAL_CHANNELS
                                : lostLine ? "some of its rows cannot be told from the grid" : null);
    }

    /** Rows of one lead stand well apart, and either all share one paper or each have their own. */
    private static boolean isCrowded(List<Row> rows) {
        long papers = rows.stream().map(Row::paper).distinct().count();
        return papers > 1 && papers < rows.size()
                || IntStream.range(1, rows.size())
                        .anyMatch(i -> rows.get(i).level() - rows.get(i - 1).level() < CROWDED_MM);
    }

    /** Finds the pulse at either end of a line, and takes it off the line if the two are joined. */
    private @Nullable Pulse withoutPulse(Course course, Ink ink, double millimetre) {
        int[] columns = course.columns();
        int first = columns[0];
        int last = columns[columns.length - 1];
        double level = course.level();
        Pulse pulse = PicturedPulse.near(ink, first - 25 * millimetre, first + 8 * millimetre, level, millimetre, 1);
        if (pulse != null) {
            if (runsOver(course, pulse)) {
                course.drop(0, (int) (pulse.right() + 2 * millimetre));
            } else if (first < pulse.right() + millimetre && pulse.left() < first - millimetre) {
                course.drop(0, (int) (pulse.right() + 1.5 * millimetre));
            }
            return pulse;
        }
        pulse = PicturedPulse.near(ink, last - 16 * millimetre, last + 15 * millimetre, level, millimetre, 1);
        if (pulse != null && runsOver(course, pulse)) {
            course.drop((int) (pulse.left() - 2 * millimetre), Integer.MAX_VALUE);
        }
        hangingPulse |=
                PicturedPulse.near(ink, last - 16 * millimetre, last + 20 * millimetre, level, millimetre, -1) != null;
        return pulse;
    }

    private static boolean runsOver(Course course, Pulse pulse) {
        return IntStream.of((int) pulse.left(), (int) pulse.right())
                .anyMatch(x -> course.tops()[x] >= 0
                        && course.bottoms()[x] - course.tops()[x] > 0.8 * pulse.height()
                        && Math.abs(course.bottoms()[x] - pulse.base()) < 0.2 * pulse.height());
    }

    /** A trace is thin, lies on the paper, and is mostly in one piece; a line of text is none of these. */
    private static boolean isRow(Curve line, Course course, Band band) {
        double millimetre = band.cell() / 5;
        long breaks = Arrays.stream(line.y()).filter(Double::isNaN).count();
        return course.pen() < Math.max(3, 0.9 * millimetre)
                && line.size() > 8 * millimetre * (1 + breaks)
                && line.level() > band.top()
                && line.level() < band.bottom();
    }

    /** A short line is a row only as the last of an episode, which starts where the others do and stands clear of them. */
    private static List<Row> withoutScraps(List<Row> lines) {
        double longest =
                lines.stream().mapToDouble(row -> row.curve().size()).max().orElse(0);
        return lines.stream()
                .filter(row -> {
                    Paper paper = Objects.requireNonNull(row.paper());
                    boolean startsAtEdge = row.curve().left() < paper.left() + 15
                            || row.curve().right() > paper.right() - 6;
                    boolean crowded = lines.stream()
                            .anyMatch(
                                    other -> other.curve().size() > row.curve().size()
                                            && Math.abs(other.level() - row.level()) < CROWDED_MM);
                    return row.curve().size() > 0.4 * longest
                                    && row.curve().width() > 0.4 * (paper.right() - paper.left())
                            || startsAtEdge && !crowded;
                })
                .toList();
    }
}
