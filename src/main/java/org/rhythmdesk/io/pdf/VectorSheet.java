package org.rhythmdesk.io.pdf;

import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.strip.Curve;
import org.rhythmdesk.io.strip.Paper;
import org.rhythmdesk.io.strip.Pulse;
import org.rhythmdesk.io.strip.Row;
import org.rhythmdesk.io.strip.Sheet;
import org.rhythmdesk.io.strip.Text;
import org.rhythmdesk.recording.Provenance;

/** Sorts what a page draws into rows of trace, grids, pulses and markers, by shape alone: makers share pens among them. */
final class VectorSheet {
    private static final int MOST_PIECES = 3000;
    private static final int MOST_ROWS = 150;
    private static final Pattern MILLIVOLTS = Pattern.compile("\\d(?:[.,]\\d{1,2})? ?mV");

    private final int page;
    private final PageContent content;
    private final Rules rules = new Rules();
    private final List<Pulse> pulses = new ArrayList<>();

    VectorSheet(int page, PageContent content) {
        this.page = page;
        this.content = content;
    }

    Sheet read() {
        int turns = quarterTurns();
        AffineTransform turn = AffineTransform.getQuadrantRotateInstance(-turns);
        content.strokes.forEach(stroke -> stroke.transform(turn));
        List<Text> texts = Phrases.of(content.glyphs, turn);
        List<Curve> pieces = new ArrayList<>();
        for (Polyline chain : Chains.of(content.strokes)) {
            if (Chains.isSampled(chain) && heights(chain.toCurve()) > 4) {
                addPiece(chain, pieces);
            } else {
                rules.add(chain);
                SampledPulse alone = chain.size >= 4 && chain.lastX() - chain.x[0] < 25 && !chain.isRectilinear()
                        ? SampledPulse.atStartOf(chain.toCurve())
                        : null;
                if (alone != null) {
                    pulses.add(alone.pulse());
                }
            }
        }
        List<Paper> papers = rules.papers();
        List<Row> rows = rows(pieces, papers);
        pulses.addAll(rules.pulses(rows.stream().map(Row::curve).toList()));
        if (pulses.isEmpty()) {
            texts.stream()
                    .filter(text -> MILLIVOLTS.matcher(text.words()).matches())
                    .limit(50)
                    .forEach(this::addScaleBar);
        }
        AffineTransform toPage = AffineTransform.getScaleInstance(1 / content.widthMm, 1 / content.heightMm);
        toPage.quadrantRotate(turns);
        return new Sheet(page, Provenance.Medium.VECTOR, toPage, withMarks(rows, texts), papers, pulses, texts, null);
    }

    /** How far the direction of time is turned clockwise from "to the right". Traces give its axis, and text its sense. */
    private int quarterTurns() {
        double[] drawn = new double[2];
        for (Polyline stroke : content.strokes) {
            for (int i = 1; i < stroke.size; i++) {
                if (!stroke.isStraightAt(i)
                        && Math.min(Math.abs(stroke.x[i] - stroke.x[i - 1]), Math.abs(stroke.y[i] - stroke.y[i - 1]))
                                < 1) {
                    drawn[0] += stroke.x[i] - stroke.x[i - 1];
                    drawn[1] += stroke.y[i] - stroke.y[i - 1];
                }
            }
        }
        double[] written = {
            content.glyphs.stream().mapToDouble(PageContent.Glyph::dx).sum(),
            content.glyphs.stream().mapToDouble(PageContent.Glyph::dy).sum()
        };
        boolean hasText = Math.hypot(written[0], written[1]) > 5;
        if (Math.hypot(drawn[0], drawn[1]) < 40) {
            return hasText ? direction(written) : 0;
        }
        return hasText && direction(written) % 2 == direction(drawn) % 2 ? direction(written) : direction(drawn);
    }

    private static int direction(double[] vector) {
        return Math.floorMod(Math.round(Math.atan2(vector[1], vector[0]) / (Math.PI / 2)), 4);
    }

    /** A line with few different heights is a rule, a pulse or a marker channel, however densely it is sampled. */
    private static long heights(Curve curve) {
        return Arrays.stream(curve.y())
                .map(y -> Math.rint(y * 500))
                .distinct()
                .limit(5)
                .count();
    }

    private void addPiece(Polyline chain, List<Curve> pieces) {
        Rectangle2D box = chain.bounds();
        Curve curve = box.getMaxY() < chain.clip.getMinY() || box.getMinY() > chain.clip.getMaxY()
                ? null
                : chain.toCurve().between(chain.clip.getMinX(), chain.clip.getMaxX());
        SampledPulse first = curve == null ? null : SampledPulse.atStartOf(curve);
        if (curve != null && first != null) {
            pulses.add(first.pulse());
            curve = curve.between(first.end() + 0.005, curve.right());
        }
        SampledPulse last = curve == null ? null : SampledPulse.atEndOf(curve);
        if (curve != null && last != null) {
            pulses.add(last.pulse());
            curve = curve.between(curve.left(), last.end() - 0.005);
        }
        if (curve != null && curve.width() > 0.3) {
            pieces.add(curve);
        }
    }

    private void addScaleBar(Text label) {
        rules.verticals.stream()
                .filter(bar -> bar.length() >= 2
                        && bar.length() <= 25
                        && bar.crosses(label.y())
                        && bar.at() > label.left() - 4
                        && bar.at() < label.right() + 4
                        && rules.verticals.stream()
                                        .filter(other -> other.from() == bar.from() && other.to() == bar.to())
                                        .limit(3)
                                        .count()
                                < 3)
                .limit(1)
                .forEach(bar -> pulses.add(new Pulse(bar.at(), bar.at(), bar.to(), bar.length())));
    }

    /** Pieces of one row, from left to right. */
    private static final class Forming {
        final List<Curve> pieces = new ArrayList<>();
        final @Nullable Paper paper;
        double level;
        double width;

        Forming(@Nullable Paper paper) {
            this.paper = paper;
        }

        void add(Curve piece, double pieceLevel) {
            pieces.add(piece);
            width += piece.width();
            level += (pieceLevel - level) * piece.width() / width;
        }

        Curve last() {
            return pieces.get(pieces.size() - 1);
        }
    }

    private static List<Row> rows(List<Curve> pieces, List<Paper> papers) {
        List<Forming> forming = new ArrayList<>();
        for (Curve piece : pieces.stream()
                .sorted(Comparator.comparingDouble(piece -> -piece.width()))
                .limit(MOST_PIECES)
                .sorted(Comparator.comparingDouble(Curve::left))
                .toList()) {
            double level = piece.level();
            if (forming.stream().anyMatch(row -> isSameLine(row.last(), piece))) {
                continue;
            }
            Paper paper = paperUnder(piece, papers);
            ToDoubleFunction<Forming> distance = row -> Math.min(
                    Math.abs(row.level - level),
                    piece.left() - row.last().right() < 1
                            ? Math.abs(row.last().y()[row.last().size() - 1] - piece.y()[0])
                            : Double.MAX_VALUE);
            Forming row = forming.stream()
                    .filter(other -> other.last().right() <= piece.left() + 0.05
                            && (paper == null || other.paper == null || paper.equals(other.paper))
                            && distance.applyAsDouble(other)
                                    < (paper != null && paper.height() < 60 && paper.equals(other.paper) ? 30 : 14))
                    .min(Comparator.comparingDouble(distance))
                    .orElse(null);
            if (row == null) {
                row = new Forming(paper);
                forming.add(row);
            }
            row.add(piece, level);
        }
        return forming.stream()
                // Letters and logos that are drawn as lines make many scraps; a trace has at least one long piece.
                .filter(row -> row.width >= (row.paper == null ? 15 : 3)
                        && row.pieces.stream().mapToInt(Curve::size).max().orElse(0) >= 24)
                .map(row -> joined(row.pieces))
                .map(curve -> new Row(curve, paperUnder(curve, papers)))
                .sorted(Comparator.comparingDouble(Row::level))
                .limit(MOST_ROWS)
                .toList();
    }

    /** A trace may be drawn twice, once as a halo. */
    private static boolean isSameLine(Curve one, Curve other) {
        return Arrays.equals(one.x(), other.x()) && Arrays.equals(one.y(), other.y());
    }

    /** Pieces that neither share their ends nor lie one sample apart have missing samples between them. */
    private static Curve joined(List<Curve> pieces) {
        Polyline line = new Polyline(0, new Rectangle2D.Double());
        for (Curve piece : pieces) {
            if (line.size > 0 && piece.left() - line.lastX() > 1.6 * piece.step()) {
                line.add((line.lastX() + piece.left()) / 2, Double.NaN);
            }
            for (int i = 0; i < piece.size(); i++) {
                line.add(piece.x()[i], piece.y()[i]);
            }
        }
        return line.toCurve();
    }

    static @Nullable Paper paperUnder(Curve curve, List<Paper> papers) {
        double level = curve.level();
        double middle = (curve.left() + curve.right()) / 2;
        return papers.stream()
                .filter(paper -> middle > paper.left() - paper.pitchX()
                        && middle < paper.right() + paper.pitchX()
                        && level > paper.top() - 3
                        && level < paper.bottom() + 3)
                .min(Comparator.comparing((Paper paper) -> !paper.spans(level)).thenComparingDouble(Paper::height))
                .orElse(null);
    }

    private List<Row> withMarks(List<Row> rows, List<Text> texts) {
        List<Row> marked = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            double floor = row.level() + 45;
            if (i + 1 < rows.size()) {
                Paper next = rows.get(i + 1).paper();
                floor = Math.min(
                        floor,
                        next != null && !next.equals(row.paper())
                                ? next.top()
                                : rows.get(i + 1).level() - 5);
            }
            marked.add(row.withMarks(MarkerChannel.below(row, floor, rules, texts)));
        }
        return marked;
    }
}
