package org.rhythmdesk.io.strip;

import java.awt.geom.AffineTransform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Span;

/** Lays the strips of one lead end to end. Whatever is not printed is missing, and is never closed up or drawn flat. */
final class Joining {
    private static final double[] USUAL_RATES_HZ = {100, 125, 128, 200, 250, 256, 300, 360, 500, 512, 1000, 1024};
    private static final double UNEVEN_RATE_HZ = 250;
    private static final double SECONDS_PER_GAP = 4;
    private static final double LONGEST_SECONDS = 6 * 3600;

    /** A strip on the time axis: its place {@code origin} lies at {@code startSeconds}, and its height {@code zero} is 0 mV. */
    private record Placed(Strip strip, Scale scale, double origin, double startSeconds, double zero) {
        double seconds(double x) {
            return startSeconds + (x - origin) / scale.second();
        }
    }

    private final List<Strip> strips;
    private final List<Scale> scales = new ArrayList<>();
    private final Set<String> assumptions;
    private final double rateHz;
    /** How far from the edge of its paper a whole row starts, in seconds. */
    private final double marginSeconds;

    Joining(List<Strip> strips, PaperSettings settings, Set<String> shared) throws DoubtException {
        this.strips = strips;
        this.assumptions = new LinkedHashSet<>(shared);
        for (Strip strip : strips) {
            Scale scale = Scale.of(strip, settings);
            scales.add(scale);
            assumptions.addAll(scale.assumptions());
        }
        rateHz = rateHz();
        marginSeconds = IntStream.range(0, strips.size())
                .mapToDouble(this::indentSeconds)
                .min()
                .orElse(0);
    }

    RecoveredLead join(String name) throws DoubtException {
        List<Placed> placed = place();
        Placed last = placed.get(placed.size() - 1);
        double seconds = last.seconds(last.strip.curve().right());
        if (!(seconds >= 1 && seconds <= LONGEST_SECONDS)) {
            throw new DoubtException("at this scale its strips would last under a second or over six hours");
        }
        float[] samples = new float[(int) Math.floor(seconds * rateHz + 0.25) + 1];
        Arrays.fill(samples, Float.NaN);
        placed.forEach(row -> draw(row, samples));
        checkIsMostlyThere(samples, seconds);
        double median = Sample.of(IntStream.range(0, samples.length)
                        .mapToDouble(i -> samples[i])
                        .filter(Double::isFinite)
                        .toArray())
                .median();
        for (int i = 0; i < samples.length; i++) {
            samples[i] -= (float) median;
        }
        List<Provenance.Marker> markers = placed.stream()
                .flatMap(row -> row.strip.row().marks().stream()
                        .map(mark -> new Provenance.Marker(row.seconds(mark.x()), mark.label())))
                .filter(marker -> marker.seconds() >= 0 && marker.seconds() <= seconds)
                .sorted(Comparator.comparingDouble(Provenance.Marker::seconds))
                .toList();
        return new RecoveredLead(
                new Lead(
                        name,
                        rateHz,
                        strips.get(0).isPicture() ? withoutLoneEnd(samples) : samples,
                        scales.stream().allMatch(Scale::calibrated)),
                placed.stream().map(row -> onPage(row, median)).toList(),
                markers,
                List.copyOf(assumptions));
    }

    /** Where much of a picture could not be followed, the rest is not to be trusted either. */
    private void checkIsMostlyThere(float[] samples, double seconds) throws DoubtException {
        long gaps = strips.stream()
                .filter(Strip::isPicture)
                .mapToLong(strip -> strip.curve().gaps())
                .sum();
        double peaks = gaps < 2
                ? 0
                : strips.stream().mapToInt(strip -> strip.spikes().count()).sum();
        long missing = IntStream.range(0, samples.length)
                .filter(i -> Float.isNaN(samples[i]))
                .count();
        if (strips.get(0).isPicture()
                && (gaps > 1 + Math.min(seconds / SECONDS_PER_GAP, peaks / 3) || missing > samples.length / 4)) {
            throw new DoubtException(
                    "its line is broken, or leaves ink unexplained, in too many places; scan it darker or finer");
        }
    }

    /** A picture's row may end in a gap and one point, which only marks the paper's edge. */
    private float[] withoutLoneEnd(float[] samples) {
        int end = samples.length;
        int reach = (int) (0.02 * rateHz);
        for (int i = samples.length - 1; i >= 0 && i >= end - 1 - reach; i--) {
            end = Float.isNaN(samples[i]) ? i : end;
        }
        return Arrays.copyOf(samples, Math.max(1, end));
    }

    private double rateHz() {
        Curve curve = strips.get(0).curve();
        if (strips.get(0).isPicture()) {
            return UNEVEN_RATE_HZ;
        }
        double measured = Math.min(2048, scales.get(0).second() / curve.step());
        boolean even = curve.isEven();
        OptionalDouble usual = Arrays.stream(USUAL_RATES_HZ)
                .filter(rate -> Scale.isNear(measured, rate, even ? 0.003 : 0.011))
                .findFirst();
        if (even && measured >= 100) {
            return usual.orElse(Math.rint(100 * measured) / 100);
        }
        // Few or uneven points are joined by straight lines, as they are on the page.
        return even
                ? Math.rint(100 * measured * Math.ceil(200 / measured)) / 100
                : measured <= UNEVEN_RATE_HZ ? UNEVEN_RATE_HZ : usual.orElse(2 * UNEVEN_RATE_HZ);
    }

    private double indentSeconds(int i) {
        return (strips.get(i).curve().left() - strips.get(i).edge())
                / scales.get(i).second();
    }

    private double origin(int i) {
        Strip strip = strips.get(i);
        double origin = strip.edge() + marginSeconds * scales.get(i).second();
        if (!strip.isPicture() || strip.curve().left() - origin >= 1.2) {
            return origin;
        }
        // A line of the grid is placed more exactly than the end of a stroke.
        return Math.abs(strip.curve().left() - strip.edge()) < 0.5
                ? strip.edge()
                : strip.curve().left();
    }

    private double reachSeconds(int i) {
        return (strips.get(i).curve().right() - origin(i)) / scales.get(i).second();
    }

    /** The time from one row to the next. A row may end on the next row's first sample, or one sample before it. */
    private double rowSeconds() {
        double reach = IntStream.range(0, strips.size())
                .mapToDouble(this::reachSeconds)
                .max()
                .orElse(0);
        double second = scales.get(0).second();
        Paper paper = strips.get(0).row().paper();
        double room = paper == null ? 0 : (paper.right() - paper.left()) / second - 2 * Math.max(0, marginSeconds);
        // A lone row that ends well before its paper does may end in a gap, which must not be closed up.
        if ((room - reach) * second > 15
                && IntStream.range(0, strips.size())
                                .filter(i -> reachSeconds(i) > reach - 0.05)
                                .count()
                        == 1) {
            return room;
        }
        if (strips.get(0).isPicture()) {
            double usual = Sample.of(IntStream.range(0, strips.size())
                            .mapToDouble(this::reachSeconds)
                            .filter(one -> one > reach - 1.2 / second)
                            .toArray())
                    .median();
            double cells = 5 * Math.rint(usual * second / 5) / second;
            return Math.abs(cells - usual) * second < 0.8 ? cells : usual;
        }
        double step = strips.get(0).curve().step() / second;
        double round = Math.rint(10 * (reach + step / 2)) / 10;
        return Math.abs(round - reach - step / 2) < 0.8 * step + 2e-4 * reach ? round : reach + step;
    }

    private List<Placed> place() throws DoubtException {
        double rowSeconds = rowSeconds();
        double[] starts = new double[strips.size()];
        for (int i = 1; i < starts.length; i++) {
            if (!Scale.isNear(scales.get(i).second(), scales.get(i - 1).second(), 0.2)) {
                throw new DoubtException("its rows differ in scale");
            }
            starts[i] = starts[i - 1] + advanceSeconds(i, rowSeconds);
        }
        // A pulse at the start of the first row either covers the first samples or pushes them along.
        double indent =
                (strips.get(0).curve().left() - origin(0)) / scales.get(0).second();
        double total = starts[starts.length - 1] + reachSeconds(starts.length - 1);
        boolean covered = strips.get(0).times() != null
                        && strips.get(0).times().x() < strips.get(0).curve().left() - 2
                || Math.abs(total - Math.rint(total)) < 0.03
                || strips.get(0).pulse() == null;
        List<Placed> placed = new ArrayList<>();
        for (int i = 0; i < starts.length; i++) {
            Strip strip = strips.get(i);
            double start = starts[i] - (covered ? 0 : indent);
            placed.add(new Placed(
                    strip,
                    scales.get(i),
                    origin(i),
                    start,
                    i == 0 ? strip.row().level() : zero(i, placed.get(i - 1), start)));
        }
        return placed;
    }

    private double advanceSeconds(int i, double rowSeconds) {
        TimeLabels times = strips.get(i).times();
        TimeLabels before = strips.get(i - 1).times();
        if (times != null && before != null && times.seconds() > before.seconds()) {
            double labelled = times.seconds()
                    - before.seconds()
                    - (times.x() - origin(i) - before.x() + origin(i - 1))
                            / scales.get(i).second();
            // A lone label is rounded to the second, and a label's place shifts with its width.
            boolean rounded =
                    Double.isNaN(times.lengthOfSecond()) && Math.abs(rowSeconds - Math.rint(rowSeconds)) > 0.02;
            if (Math.abs(labelled - rowSeconds) < (rounded ? 1 : 0.3)) {
                return rowSeconds;
            }
            return Math.abs(labelled - Math.rint(labelled)) < 0.2 ? Math.rint(labelled) : labelled;
        }
        int blanks = blankRowsBefore(i);
        if (blanks > 0) {
            assumptions.add("A row without a trace was taken as missing signal");
        }
        return rowSeconds * (1 + blanks);
    }

    /** Counts the empty strips of paper before a row, or the rows that would fit into a wide space on one paper. */
    private int blankRowsBefore(int i) {
        Strip above = strips.get(i - 1);
        Strip below = strips.get(i);
        if (!below.sharesPaperWith(above)) {
            return below.sharesPageWith(above)
                    ? blankPapers(below, above.row().level(), below.row().level())
                    : blankPapers(above, above.row().level(), Double.MAX_VALUE)
                            + blankPapers(below, -Double.MAX_VALUE, below.row().level());
        }
        double[] distances = IntStream.range(1, strips.size())
                .filter(k -> strips.get(k).sharesPaperWith(strips.get(k - 1)))
                .mapToDouble(k -> Math.abs(
                        strips.get(k).row().level() - strips.get(k - 1).row().level()))
                .sorted()
                .toArray();
        double usual = Math.max(1, distances[(distances.length - 1) / 2]);
        return (int) Math.max(
                0, Math.floor(Math.abs(below.row().level() - above.row().level()) / usual - 0.7));
    }

    private static int blankPapers(Strip beside, double top, double bottom) {
        Paper own = beside.row().paper();
        return own == null
                ? 0
                : (int) beside.sheet().papers().stream()
                        .filter(paper -> paper.top() > top
                                && paper.bottom() < bottom
                                && Scale.isNear(paper.height(), own.height(), 0.1)
                                && Scale.isNear(paper.pitchX(), own.pitchX(), 0.05)
                                && beside.sheet().rows().stream().noneMatch(row -> paper.spans(row.level())))
                        .count();
    }

    /**
     * The height of 0 mV in a row. The layout gives it exactly, but some reports centre each row on its own signal; so a
     * height from the layout counts only if the trace then runs on from the row before without a jump.
     */
    private double zero(int i, Placed before, double startSeconds) {
        Strip strip = strips.get(i);
        double factor = scales.get(i).millivolt() / before.scale.millivolt();
        double gap = startSeconds
                + (strip.curve().left() - origin(i)) / scales.get(i).second()
                - before.seconds(before.strip.curve().right());
        double byLevel = strip.row().level() - factor * (before.strip.row().level() - before.zero);
        if (Math.abs(gap) > 0.04) {
            return byLevel;
        }
        Seam seam = Seam.of(before.strip, strip, gap * scales.get(i).second());
        // In a picture, the end of a steep stroke tells nothing, so the rows' levels are matched.
        boolean blurred = strip.isPicture() && seam.play > 4;
        double continued = blurred ? byLevel : seam.start - factor * (seam.end - before.zero);
        Paper paper = strip.row().paper();
        Paper paperBefore = before.strip.row().paper();
        DoubleStream byPaper = paper == null || paperBefore == null || strip.sharesPaperWith(before.strip)
                ? DoubleStream.empty()
                : DoubleStream.of(paper.top() - paperBefore.top());
        DoubleStream byOtherRows = IntStream.range(1, strips.size())
                .filter(k -> strip.sharesPageWith(before.strip) && strips.get(k).sharesPageWith(strips.get(k - 1)))
                .mapToObj(k -> Seam.of(strips.get(k - 1), strips.get(k), 0))
                .sorted(Comparator.comparingDouble(Seam::play))
                .limit(1)
                .mapToDouble(calmest -> calmest.start - calmest.end);
        return DoubleStream.concat(byPaper, byOtherRows)
                .map(shift -> before.zero + shift)
                .filter(zero -> (strip.isPicture() || Math.abs(gap) * rateHz > 0.3)
                        && Math.abs(zero - continued) <= (blurred ? 2 : seam.play))
                .findFirst()
                .orElse(continued);
    }

    /** Where one row's line is heading, where the next one's starts, and how far the two may differ by chance. */
    private record Seam(double end, double start, double play) {
        private static final int LOOKED_AT = 9;
        private static final int MOST_STRAYS = 3;

        static Seam of(Strip before, Strip after, double gap) {
            double step = after.isPicture() ? 0.4 : after.curve().step();
            double[] last = before.curve().sample(before.curve().right() - (LOOKED_AT - 1) * step, step, LOOKED_AT);
            double[] tail = IntStream.range(0, LOOKED_AT)
                    .mapToDouble(i -> last[LOOKED_AT - 1 - i])
                    .toArray();
            double[] head = after.curve().sample(after.curve().left(), step, LOOKED_AT);
            dropStrays(tail, head);
            dropStrays(head, tail);
            double out = Double.isNaN(tail[1]) ? 0 : tail[0] - tail[1];
            double in = Double.isNaN(head[1]) ? 0 : head[1] - head[0];
            double play =
                    after.isPicture() ? 0.8 + 2 * (Math.abs(out) + Math.abs(in)) : 0.3 + Math.abs(out) + Math.abs(in);
            return new Seam(tail[0] + (out + in) / 2 * gap / step, head[0], play);
        }

        /**
         * Takes heights from both rows' ends inward. One row's first few are stray if a jump parts them from a line that
         * is far calmer on both sides, as it is not within a QRS.
         */
        private static void dropStrays(double[] heights, double[] others) {
            for (int first = MOST_STRAYS; first > 0; first--) {
                if (Math.abs(heights[first] - heights[first - 1])
                        > 0.5 + 5 * Math.max(steepest(heights, first), steepest(others, 0))) {
                    Arrays.fill(heights, 0, first, heights[first]);
                }
            }
        }

        private static double steepest(double[] heights, int from) {
            return IntStream.range(from + 1, heights.length)
                    .mapToDouble(i -> Math.abs(heights[i] - heights[i - 1]))
                    .max()
                    .orElse(0);
        }
    }

    private void draw(Placed row, float[] samples) {
        Curve curve = row.strip.curve();
        // A picture's line ends a little short of where it should.
        double slack = row.strip.isPicture() ? 1.2 : 0;
        int from = (int) Math.max(0, Math.floor(row.seconds(curve.left()) * rateHz));
        int to = (int) Math.min(samples.length, Math.ceil(row.seconds(curve.right()) * rateHz) + 1);
        double step = row.scale.second() / rateHz;
        double[] heights = curve.sample(
                row.origin + (from / rateHz - row.startSeconds) * row.scale.second(), step, Math.max(0, to - from));
        int first = -1;
        for (int i = from; i < to; i++) {
            if (!Double.isNaN(heights[i - from])) {
                samples[i] = (float) ((row.zero - heights[i - from]) / row.scale.millivolt());
                first = first < 0 ? i : first;
            }
        }
        int reach = (int) Math.ceil(Math.max(slack, 1.5 * curve.step()) / step);
        int known = first - 1;
        while (known >= 0 && known >= first - reach && Float.isNaN(samples[known])) {
            known--;
        }
        if (first > 0 && first <= reach && known < 0) {
            Arrays.fill(samples, 0, first, samples[first]);
        }
        for (int i = known + 1; known >= 0 && i < first; i++) {
            samples[i] = samples[known] + (samples[first] - samples[known]) * (i - known) / (first - known);
        }
    }

    /** Where a row lies on its page, at the usual scale, though no trace was taken from it. */
    static Provenance.Row onPage(Strip strip) {
        return onPage(
                new Placed(
                        strip,
                        new Scale(25, 10, false, List.of()),
                        strip.curve().left(),
                        0,
                        strip.row().level()),
                0);
    }

    private static Provenance.Row onPage(Placed row, double medianMillivolts) {
        AffineTransform toPage = new AffineTransform(row.strip.sheet().toPage());
        toPage.translate(row.origin, row.zero);
        toPage.scale(row.scale.second(), -row.scale.millivolt());
        toPage.translate(-row.startSeconds, medianMillivolts);
        double[] matrix = new double[6];
        toPage.getMatrix(matrix);
        Curve curve = row.strip.curve();
        return new Provenance.Row(
                row.strip.sheet().page(),
                new Span(Math.max(0, row.seconds(curve.left())), row.seconds(curve.right())),
                matrix);
    }
}
