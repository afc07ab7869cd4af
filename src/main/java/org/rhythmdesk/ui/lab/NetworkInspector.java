package org.rhythmdesk.ui.lab;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import javafx.scene.control.Label;
import javafx.scene.text.TextAlignment;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.detect.trace.Track;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.scoring.BeatErrors;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** What the default network reads: beats and their types against the reference, P waves, rhythm and quality. */
final class NetworkInspector extends Inspector<TraceReading> {
    private static final double LETTER_PIXELS = 9;

    private final Label summary = Widgets.text("", "muted");
    private final Panel types;
    private final Panel beats;
    private final Panel waves;
    private final Panel rhythm;
    private final Panel quality;

    NetworkInspector(Shell shell, LabState state) {
        super("Network", shell, state);
        types = state.panel(62);
        beats = state.panel(70).y(-0.08, 1.3);
        waves = state.panel(70);
        rhythm = state.panel(60).y(-0.08, 1.08);
        quality = state.panel(76).y(-0.08, 1.08).axis("s");
        types.setMaxHeight(70);
        types.setId("network-types");
        quality.setId("network-quality");
        summary.setId("network-summary");
        tools.getChildren().add(summary);
        figure.getChildren().addAll(types, beats, waves, rhythm, quality);
    }

    @Override
    Tasks.LongWork<TraceReading> work(Recording recording) {
        return progress -> Detectors.traceDetector().read(recording.lead(), null);
    }

    @Override
    void draw(Recording recording, TraceReading reading) {
        double[] mistyped = mistyped(recording, reading.beats());
        summary.setText(LabState.summary(recording, reading.beats())
                + (hasTypes(recording) ? ", " + mistyped.length + " of another type" : "")
                + " · " + Words.count(reading.pWaves().count(), "P wave")
                + (recording.kind() == Kind.EAR ? " · trained on chest leads" : ""));
        state.highlights()
                .set(List.of(Plotted.beats(
                        "P waves",
                        reading.pWaves(),
                        Ink.SERIES_3,
                        "▾",
                        Layers.markers(reading.pWaves().seconds(), Ink.SERIES_3, 1))));
        drawTypes(recording, reading.beats(), mistyped);
        double[] seconds = reading.beats().seconds();
        beats.show(new Drawing("Probability for each beat")
                .dots("a beat at all", seconds, each(reading, ReadBeat::confidence), Ink.SERIES_1)
                .dots("ventricular", seconds, each(reading, ReadBeat::ventricular), Ink.SERIES_2)
                .dots("supraventricular", seconds, each(reading, ReadBeat::supraventricular), Ink.SERIES_4)
                .dots("a P wave before it", seconds, each(reading, ReadBeat::pWave), Ink.SERIES_3)
                .errors(LabState.errors(recording, reading.beats()), 6));
        double[] prMillis = each(reading, beat -> 1000 * beat.prSeconds());
        // The scale is fixed, since a stretch may hold no duration to fit it to.
        waves.y(0, Arrays.stream(prMillis).filter(Double::isFinite).reduce(280, Math::max) + 20);
        waves.show(new Drawing("Durations (ms)")
                .dots("PR", seconds, prMillis, Ink.SERIES_3)
                .dots("QRS", seconds, each(reading, beat -> 1000 * beat.qrsSeconds()), Ink.SERIES_1));
        rhythm.show(new Drawing("Probability of each rhythm")
                .trace("AF", track(reading, TraceOutput.ATRIAL_FIBRILLATION, Ink.AF))
                .trace("atrial flutter", track(reading, TraceOutput.ATRIAL_FLUTTER, Ink.SERIES_6))
                .trace("VF", track(reading, TraceOutput.VENTRICULAR_FIBRILLATION, Ink.SERIES_2)));
        quality.show(new Drawing("Probability of a bad signal")
                .trace("unreadable", track(reading, TraceOutput.UNREADABLE, Ink.NOISE))
                .trace("lost", track(reading, TraceOutput.LOST, Ink.SERIES_5)));
    }

    private void drawTypes(Recording recording, Beats found, double[] mistyped) {
        Map<String, Beats> lanes = Lanes.withReference(recording, Map.of("network", found));
        List<String> names = List.copyOf(lanes.keySet());
        var drawing = new Drawing("Beat types: N normal, S supraventricular, V ventricular, P paced, Q unknown")
                .with(Plotted.spans(
                        mistyped.length == 0 ? "" : "another type",
                        Arrays.stream(mistyped)
                                .mapToObj(at -> new Span(at - 0.12, at + 0.12))
                                .toList(),
                        Ink.DANGER,
                        0.18));
        lanes.forEach((name, lane) -> {
            drawing.with(Plotted.beats(name, lane, Ink.TEXT, "", letters(lane, names.indexOf(name)))
                    .unlisted());
            Arrays.stream(BeatType.values())
                    .map(lane::ofType)
                    .filter(some -> some.count() > 0)
                    .forEach(some -> drawing.data(new Series(
                            name + " " + some.types()[0].letter(),
                            "s",
                            some.count(),
                            i -> some.seconds()[i],
                            i -> some.confidence()[i])));
        });
        types.lanes(names).show(drawing);
    }

    /** Writes each beat's letter. Where the letters would touch, normal beats give way. */
    private static Layer letters(Beats lane, int row) {
        return plot -> {
            Beats shown = lane.within(new Span(plot.left(), plot.right()));
            boolean crowded = shown.count() * LETTER_PIXELS > plot.width();
            for (int i = 0; i < shown.count(); i++) {
                BeatType type = shown.types()[i];
                boolean usual = type == BeatType.NORMAL || type == BeatType.UNKNOWN;
                if (!crowded || !usual) {
                    Ink ink = usual ? Ink.MUTED : type == BeatType.VENTRICULAR ? Ink.SERIES_2 : Ink.SERIES_7;
                    plot.text(
                            String.valueOf(type.letter()),
                            plot.x(shown.seconds()[i]),
                            plot.y(-row) + 4,
                            ink,
                            TextAlignment.CENTER);
                }
            }
        };
    }

    private static boolean hasTypes(Recording recording) {
        Beats reference = recording.referenceBeats();
        return reference != null && reference.ofType(BeatType.UNKNOWN).count() < reference.count();
    }

    /** The times of the beats that the reference also has, but with another type. */
    private static double[] mistyped(Recording recording, Beats found) {
        Beats reference = Objects.requireNonNullElse(recording.referenceBeats(), Beats.NONE);
        return found.keeping(i -> {
                    int match = reference.nearest(found.seconds()[i], LabState.toleranceSeconds(recording));
                    return match >= 0
                            && reference.types()[match] != BeatType.UNKNOWN
                            && reference.types()[match] != found.types()[i];
                })
                .seconds();
    }

    private static double[] each(TraceReading reading, ToDoubleFunction<ReadBeat> value) {
        return reading.details().stream().mapToDouble(value).toArray();
    }

    private static Trace track(TraceReading reading, TraceOutput output, Ink ink) {
        return Trace.of(reading.track(output).values(), 1 / Track.STEP_SECONDS, Track.STEP_SECONDS / 2, ink)
                .withLineWidth(1.5);
    }

    /** A beat of the wrong type counts as a false one, so that the keys stop there too. */
    @Override
    BeatErrors errors(Recording recording, TraceReading reading) {
        BeatErrors errors = LabState.errors(recording, reading.beats());
        return new BeatErrors(
                errors.missedSeconds(),
                DoubleStream.concat(
                                Arrays.stream(errors.inventedSeconds()),
                                Arrays.stream(mistyped(recording, reading.beats())))
                        .sorted()
                        .toArray());
    }
}
