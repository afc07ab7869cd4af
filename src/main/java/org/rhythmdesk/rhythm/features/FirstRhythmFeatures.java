package org.rhythmdesk.rhythm.features;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.quality.LeadFaults;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Measurement;
import org.rhythmdesk.rhythm.measure.Silence;

/**
 * The first release's features, which its atlases still need. Each is measured in the sub-episode, in the 30 s around it and in its minute. None depends on
 * the lead's gain, so that an atlas cannot learn a recorder in place of a rhythm.
 */
final class FirstRhythmFeatures implements FeatureSet {
    private static final int PER_BLOCK = 6;
    private static final double MARGIN_SECONDS = 10;
    private static final double LEAST_SILENCE_SECONDS = 1.5;

    @Override
    public String id() {
        return "rhythm-1";
    }

    @Override
    public List<Feature> features() {
        List<Feature> names = new ArrayList<>();
        Span span = new Span(0, 1);
        new Block(new Lead("", MonitorBand.RATE_HZ, new float[128]), Beats.NONE, List.of(), span)
                .describe(span, new FeatureRow(names));
        return names;
    }

    @Override
    public List<float[]> of(MeasuredLead measured) {
        Lead lead = measured.lead();
        Beats beats = measured.beats();
        List<Span> spans = Span.subEpisodes(lead.durationSeconds());
        List<NoiseSpan> faults = Stream.concat(
                        measured.noise().stream(),
                        measured.noSignal().spans().stream().map(span -> new NoiseSpan(span, NoiseSpan.Cause.MISSING)))
                .filter(span -> span.cause() != NoiseSpan.Cause.HIGH_FREQUENCY
                        && span.span().durationSeconds() > 0.2)
                .toList();
        int blocks = Math.max(1, (spans.size() + PER_BLOCK / 2) / PER_BLOCK);
        return IntStream.range(0, blocks)
                .parallel()
                .mapToObj(b -> {
                    List<Span> own = spans.subList(b * PER_BLOCK, b == blocks - 1 ? spans.size() : (b + 1) * PER_BLOCK);
                    Span read = new Span(
                            Math.max(0, own.get(0).startSeconds() - MARGIN_SECONDS),
                            Math.min(
                                    lead.durationSeconds(),
                                    own.get(own.size() - 1).endSeconds() + MARGIN_SECONDS));
                    Block block = new Block(lead, beats, faults, read);
                    return own.stream()
                            .map(span -> block.describe(span, new FeatureRow(null)))
                            .toList();
                })
                .flatMap(List::stream)
                .toList();
    }

    /** About a minute of signal, measured once for all of its sub-episodes. Inside it, time starts at zero. */
    private static final class Block {
        private final Span read;
        private final Beats beats;
        private final SpanSet unreadable;
        private final BeatShapes shapes;
        private final WaveFrames frames;
        private final Residue residue;
        private final List<Silence> silences;

        Block(Lead whole, Beats allBeats, List<NoiseSpan> faults, Span read) {
            this.read = read;
            List<NoiseSpan> local = faults.stream()
                    .filter(fault -> fault.span().overlapSeconds(read) > 0)
                    .map(fault -> new NoiseSpan(local(fault.span()), fault.cause()))
                    .toList();
            Lead lead = LeadFaults.masked(whole.slice(read), 0, local);
            float[] signal = MonitorBand.of(lead);
            float height = (float) MonitorBand.typicalHeight(signal, lead.calibrated());
            for (int i = 0; i < signal.length; i++) {
                signal[i] /= height;
            }
            beats = allBeats.within(read).shifted(-read.startSeconds());
            unreadable = SpanSet.unreadable(local);
            shapes = new BeatShapes(signal, beats);
            frames = new WaveFrames(signal);
            residue = new Residue(signal, beats, shapes::isUsual);
            silences = Silence.find(lead, beats, unreadable, LEAST_SILENCE_SECONDS);
        }

        float[] describe(Span subEpisode, FeatureRow row) {
            Span own = local(subEpisode);
            describeScope(row.in("own"), own, true);
            describeSilences(row.about(Measurement.GAP), own);
            describeScope(row.in("near"), widened(own, 10), false);
            describeScope(row.in("minute"), widened(own, 40), false);
            return row.values();
        }

        private void describeScope(FeatureRow row, Span span, boolean own) {
            int from = beats.indexFrom(span.startSeconds());
            int to = beats.indexFrom(span.endSeconds());
            double[] at = beats.seconds();
            int first = Math.max(1, from);
            double[] rr = IntStream.range(first, to)
                    .mapToDouble(b -> unreadable.overlapSeconds(new Span(at[b - 1], at[b])) > 0
                            ? Double.NaN
                            : Math.min(6, at[b] - at[b - 1]))
                    .toArray();
            double[] usual = IntStream.range(first, to)
                    .mapToDouble(b -> shapes.isUsual(b) && shapes.isUsual(b - 1) ? rr[b - first] : Double.NaN)
                    .toArray();
            row.about(Measurement.RATE)
                    .put(
                            "beatsPerSecond",
                            (to - from) / Math.max(1, span.durationSeconds() - unreadable.overlapSeconds(span)),
                            0);
            row.about(Measurement.QUALITY).put("unreadableShare", unreadable.share(span), 0);
            IntervalFeatures.rate(row, rr);
            IntervalFeatures.irregularity(row, rr);
            IntervalFeatures.order(row, rr);
            IntervalFeatures.residual(row, usual);
            if (own) {
                IntervalFeatures.fastestRun(row, rr);
            }
            shapes.describe(row.about(Measurement.QUALITY), from, to);
            frames.describe(row.about(Measurement.QUALITY), span, own);
            residue.describe(row, span);
        }

        private void describeSilences(FeatureRow row, Span span) {
            Silence most = silences.stream()
                    .filter(silence -> silence.span().overlapSeconds(span) > 0)
                    .max(Comparator.comparingDouble(silence -> silence.span().overlapSeconds(span)))
                    .orElse(new Silence(new Span(0, 0), 0));
            double inside = most.span().overlapSeconds(span);
            row.put("gapInside", inside, 0);
            row.put(
                    "gapHeld",
                    inside >= Math.min(3, most.span().durationSeconds() / 2)
                            ? Math.min(10, most.span().durationSeconds())
                            : 0,
                    0);
            row.put("gapActivity", most.activity(), 0);
            row.put("quietGap", inside / (1 + Math.pow(most.activity() / 0.2, 4)), 0);
        }

        private Span widened(Span span, double seconds) {
            return new Span(
                    Math.max(0, span.startSeconds() - seconds),
                    Math.min(read.durationSeconds(), span.endSeconds() + seconds));
        }

        private Span local(Span span) {
            return new Span(span.startSeconds() - read.startSeconds(), span.endSeconds() - read.startSeconds());
        }
    }
}
