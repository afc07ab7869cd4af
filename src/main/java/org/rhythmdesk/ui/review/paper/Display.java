package org.rhythmdesk.ui.review.paper;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.dsp.DisplayFilter;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Trace;

/** How the traces are drawn. None of it changes a suggestion. */
public final class Display {
    /** In mm/mV; {@link #AUTOMATIC} fits the episode. */
    public final ObjectProperty<Double> gain = new SimpleObjectProperty<>();

    public final ObjectProperty<Double> speed = new SimpleObjectProperty<>();
    public final BooleanProperty inverted = new SimpleBooleanProperty();
    public final BooleanProperty denoised = new SimpleBooleanProperty();
    final BooleanProperty rawInFront = new SimpleBooleanProperty();
    public final Map<DisplayFilter, BooleanProperty> filtering = new EnumMap<>(DisplayFilter.class);
    /** The filters that are on. They start off in every window. */
    public final ObjectProperty<Set<DisplayFilter>> filters = new SimpleObjectProperty<>(Set.of());

    public final BooleanProperty marks = new SimpleBooleanProperty(true);
    public final BooleanProperty pWaves = new SimpleBooleanProperty();
    /** The parts of the trace that show the piece of evidence under the pointer. */
    public final ObjectProperty<List<Span>> pointedAt = new SimpleObjectProperty<>(List.of());
    /** The denoised trace of the page on screen, once it has been computed. */
    public final ObjectProperty<Optional<DenoisedTrace>> overlay = new SimpleObjectProperty<>(Optional.empty());
    /** The gain that the strips were last drawn with. */
    public final DoubleProperty gainInUse = new SimpleDoubleProperty(EcgPaper.STANDARD_GAIN);

    public static final double AUTOMATIC = 0;
    public static final List<Double> SPEEDS = List.of(12.5, 25.0, 50.0, 100.0);

    public Display(UserSettings settings) {
        double savedGain = settings.number("gain", AUTOMATIC);
        double savedSpeed = settings.number("speed", EcgPaper.STANDARD_SPEED);
        gain.set(EcgPaper.GAINS.contains(savedGain) ? savedGain : AUTOMATIC);
        speed.set(SPEEDS.contains(savedSpeed) ? savedSpeed : EcgPaper.STANDARD_SPEED);
        gain.subscribe(value -> settings.set("gain", value));
        speed.subscribe(value -> settings.set("speed", value));
        pWaves.set(settings.flag("p-waves"));
        pWaves.subscribe((before, shown) -> settings.set("p-waves", shown));
        for (DisplayFilter filter : DisplayFilter.values()) {
            BooleanProperty on = new SimpleBooleanProperty();
            filtering.put(filter, on);
            on.subscribe((before, after) -> filters.set(filtering.entrySet().stream()
                    .filter(each -> each.getValue().get())
                    .map(Map.Entry::getKey)
                    .collect(Collectors.toUnmodifiableSet())));
        }
    }

    /** Returns the recorded trace of a span, through the filters. Behind the overlay it is grey. */
    public Trace trace(Lead lead, Span span, double lineWidth) {
        DisplayFilter.Piece piece = DisplayFilter.apply(filters.get(), lead, span);
        boolean behind = overlay.get().isPresent() && !rawInFront.get();
        return Trace.of(
                        piece.lead().millivolts(),
                        lead.rateHz(),
                        piece.startSeconds(),
                        behind ? Ink.REFERENCE : Ink.TRACE)
                .withLineWidth(lineWidth);
    }

    /** Puts the other trace in front, after turning the overlay on if it was off. */
    public void swapTraces() {
        rawInFront.set(!rawInFront.get());
        denoised.set(true);
    }

    public void onChange(Runnable listener) {
        for (ObservableValue<?> source :
                List.of(gain, speed, inverted, marks, pWaves, pointedAt, overlay, rawInFront, filters)) {
            source.subscribe((before, after) -> listener.run());
        }
    }

    public void stepGain(int steps) {
        int index = EcgPaper.GAINS.indexOf(gain.get() == AUTOMATIC ? Double.valueOf(gainInUse.get()) : gain.get());
        int from = index < 0 ? EcgPaper.GAINS.indexOf(EcgPaper.STANDARD_GAIN) : index;
        gain.set(EcgPaper.GAINS.get(Math.max(0, Math.min(EcgPaper.GAINS.size() - 1, from + steps))));
    }

    /**
     * Returns the gain for a trace of this height. For an uncalibrated lead, the setting multiplies the gain that fits.
     */
    public double gainFor(double peakToPeak, double roomMm, Recording recording) {
        boolean calibrated = recording.lead().calibrated();
        double fitting = EcgPaper.fittingGain(peakToPeak, roomMm, calibrated, recording.kind());
        if (gain.get() == AUTOMATIC) {
            return fitting;
        }
        return calibrated ? gain.get() : fitting * gain.get() / EcgPaper.STANDARD_GAIN;
    }
}
