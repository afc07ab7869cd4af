package org.rhythmdesk.rhythm.features;

import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.Gap;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Measurement;
import org.rhythmdesk.rhythm.measure.Stretch;

/**
 * The default features. Each is measured in the sub-episode, most also in the 30 s around it, and some in its minute.
 * None depends on the lead's gain or polarity, so that an atlas cannot learn a recorder in place of a
 * rhythm.
 */
final class RhythmFeatures implements FeatureSet {
    private static final double NEAR_SECONDS = 10;
    private static final double MINUTE_SECONDS = 40;

    private static final int MOST_ON_ONE_THREAD = 12;
    /** Stands for a probability that was not read, as on an ear lead. */
    private static final double UNREAD = 0.5;

    private static final List<Feature> FEATURES = describeFeatures();

    @Override
    public String id() {
        return "rhythm-2";
    }

    @Override
    public List<Feature> features() {
        return FEATURES;
    }

    @Override
    public List<float[]> of(MeasuredLead measured) {
        List<Span> spans = Span.subEpisodes(measured.lead().durationSeconds());
        return (spans.size() > MOST_ON_ONE_THREAD ? spans.parallelStream() : spans.stream())
                .map(span -> describe(measured, span, new FeatureRow(null)))
                .toList();
    }

    private static List<Feature> describeFeatures() {
        List<Feature> features = new ArrayList<>();
        MeasuredLead empty = MeasuredLead.ofTimesAlone(new Lead("", 1, new float[1]), Beats.NONE);
        describe(empty, empty.whole(), new FeatureRow(features));
        return List.copyOf(features);
    }

    private static float[] describe(MeasuredLead measured, Span span, FeatureRow row) {
        Stretch own = measured.stretch(span);
        double[] intervals = own.intervals();
        IntervalFeatures.rate(row.in("own"), intervals);
        IntervalFeatures.fastestRun(row, intervals);
        IntervalFeatures.irregularity(row, intervals);
        describeGap(row.about(Measurement.GAP), own);
        describeWaves(row, measured, own);
        describeDetail(row, own);

        Stretch near = measured.around(span, NEAR_SECONDS);
        double[] nearIntervals = near.intervals();
        IntervalFeatures.rate(row.in("near"), nearIntervals);
        IntervalFeatures.irregularity(row, nearIntervals);
        IntervalFeatures.order(row, nearIntervals);
        describeWaves(row, measured, near);

        describeWaves(row.in("minute"), measured, measured.around(span, MINUTE_SECONDS));
        return row.values();
    }

    private static void describeGap(FeatureRow row, Stretch own) {
        Gap gap = own.widestGap().orElse(new Gap(new Span(0, 0), 0, 0, 0, 0));
        double inside = gap.span().overlapSeconds(own.span());
        boolean held = gap.isPauseOf(own.span());
        row.put("gapInside", inside, 0);
        row.put("standstillInside", gap.isStandstill() ? inside : 0, 0);
        row.put("gapHeld", held ? 1 : 0, 0);
        row.put("standstillHeld", held && gap.isStandstill() ? 1 : 0, 0);
        row.put("gapActivity", gap.activity(), 0);
        row.put("gapUnreadable", gap.unreadable(), 0);
    }

    /** Adds the features that are measured in every scope. */
    private static void describeWaves(FeatureRow row, MeasuredLead measured, Stretch stretch) {
        Span span = stretch.span();
        double count = stretch.beats().size();
        row.about(Measurement.RATE)
                .put(
                        "beatsPerSecond",
                        count
                                / Math.max(
                                        1,
                                        span.durationSeconds()
                                                - measured.noSignal().overlapSeconds(span)),
                        0);
        row.about(Measurement.IRREGULARITY).put("ordinaryStep", Stretch.irregularity(stretch.ordinaryIntervals()), 0);
        row.put("step", stretch.irregularity(), 0);
        List<ReadBeat> conducted = stretch.conducted();
        Sample pWaves = Sample.of(0, conducted.size(), i -> conducted.get(i).pWave());
        row.about(Measurement.P_WAVES).put("pWaveMean", pWaves.mean(), UNREAD);
        row.put("pWaveHigh", pWaves.quantile(0.75), UNREAD);
        row.about(Measurement.ATRIAL_RHYTHM)
                .put("fibrillation", stretch.ofBeats(ReadBeat::fibrillation).mean(), UNREAD);
        row.put(
                "fibrillationWaves",
                measured.reading().hasWaves()
                        ? stretch.track(TraceOutput.ATRIAL_FIBRILLATION).mean()
                        : UNREAD,
                UNREAD);
        row.put("flutter", stretch.ofBeats(ReadBeat::flutter).mean(), 0);
        row.about(Measurement.ECTOPY)
                .put("ventricularShare", stretch.ofBeats(ReadBeat::ventricular).mean(), 0);
        row.put(
                "supraventricularShare",
                stretch.ofBeats(ReadBeat::supraventricular).mean(),
                0);
        row.about(Measurement.VENTRICULAR_WAVES)
                .put(
                        "ventricularWaves",
                        stretch.track(TraceOutput.VENTRICULAR_FIBRILLATION).mean(),
                        0);
        Sample unreadable = stretch.track(TraceOutput.UNREADABLE);
        row.about(Measurement.QUALITY).put("unreadable", unreadable.mean(), 0);
        row.put("unreadableLow", unreadable.quantile(0.2), 0);
        row.put("unreadableHigh", unreadable.quantile(0.9), 0);
        row.put("noSignalShare", measured.noSignal().share(span), 0);
        row.put("gatedShare", measured.gated().share(span), 0);
        row.put("confidence", stretch.ofBeats(ReadBeat::confidence).mean(), 0);
        Sample swing = measured.reading().swing().within(span);
        row.put("swingLow", swing.quantile(0.15), 0);
        row.put("swingMedian", swing.median(), 0);
        row.put("swingHigh", swing.quantile(0.98), 0);
        Sample likeness = stretch.ofBeats(beat -> beat.type() == BeatType.VENTRICULAR ? Double.NaN : beat.likeness());
        row.put("likeness", likeness.median(), 1);
        row.put("likenessLow", likeness.quantile(0.15), 1);
    }

    /** Adds the features that are measured in the sub-episode alone. */
    private static void describeDetail(FeatureRow row, Stretch own) {
        Sample fibrillation = own.ofBeats(ReadBeat::fibrillation);
        row.about(Measurement.ATRIAL_RHYTHM).put("fibrillationLow", fibrillation.quantile(0.25), UNREAD);
        row.put("fibrillationHigh", fibrillation.quantile(0.75), UNREAD);
        double[] intervals = own.intervals();
        double fastVentricular = 0;
        for (int i = 1; i < intervals.length; i++) {
            fastVentricular += intervals[i] <= 0.6
                    ? intervals[i]
                            * Math.min(
                                    own.beats().get(i).ventricular(),
                                    own.beats().get(i - 1).ventricular())
                    : 0;
        }
        row.about(Measurement.ECTOPY).put("ventricularRunSeconds", fastVentricular, 0);
        row.put("qrsSeconds", own.ofBeats(ReadBeat::qrsSeconds).median(), 0.1);
        row.put("pacedShare", own.beats(BeatType.PACED).size() / (double) intervals.length, 0);
        row.about(Measurement.VENTRICULAR_WAVES)
                .put(
                        "ventricularWavesMedian",
                        own.track(TraceOutput.VENTRICULAR_FIBRILLATION).median(),
                        0);
        row.about(Measurement.QUALITY)
                .put("confidenceLow", own.ofBeats(ReadBeat::confidence).quantile(0.1), 0);
        row.put("lost", own.track(TraceOutput.LOST).mean(), 0);
        Sample heights = own.ofBeats(ReadBeat::height);
        row.put("heightSpread", heights.quantile(0.9) / heights.quantile(0.1), 1);
    }
}
