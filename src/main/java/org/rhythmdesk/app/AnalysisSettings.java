package org.rhythmdesk.app;

import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.rhythmdesk.analysis.ClinicLimits;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.task.UserException;

/**
 * How a workspace's episodes are analysed. A team shares these.
 *
 * @param atlas a shipped atlas's name, or the ID of one of the workspace's own versions
 */
public record AnalysisSettings(String atlas, ClinicLimits limits, Sensitivity sensitivity) {
    public static final AnalysisSettings DEFAULT =
            new AnalysisSettings("default", ClinicLimits.DEFAULT, Sensitivity.BALANCED);

    static AnalysisSettings of(Map<String, String> stored) throws UserException {
        Map<String, String> values = new HashMap<>(DEFAULT.stored());
        values.putAll(stored);
        ToDoubleFunction<String> number = name -> Double.parseDouble(values.getOrDefault(name, ""));
        try {
            Sensitivity sensitivity = Sensitivity.BALANCED;
            for (Label label : Label.values()) {
                sensitivity = sensitivity.with(label, (int) number.applyAsDouble("sensitivity." + label.id()));
            }
            return new AnalysisSettings(
                    values.getOrDefault("atlas", ""),
                    new ClinicLimits(
                            number.applyAsDouble("limit.pause-s"),
                            number.applyAsDouble("limit.bradycardia-bpm"),
                            (int) number.applyAsDouble("limit.bradycardia-beats"),
                            number.applyAsDouble("limit.tachycardia-bpm"),
                            (int) number.applyAsDouble("limit.tachycardia-beats"),
                            number.applyAsDouble("limit.rate-drop-share")),
                    sensitivity);
        } catch (IllegalArgumentException invalid) {
            throw new UserException(
                    "The workspace's analysis settings are not valid: " + invalid.getMessage(), invalid);
        }
    }

    public AnalysisSettings withAtlas(String other) {
        return new AnalysisSettings(other, limits, sensitivity);
    }

    Map<String, String> stored() {
        Map<String, String> values = new HashMap<>(Map.of(
                "atlas", atlas,
                "limit.pause-s", Double.toString(limits.pauseSeconds()),
                "limit.bradycardia-bpm", Double.toString(limits.bradycardiaBpm()),
                "limit.bradycardia-beats", Integer.toString(limits.bradycardiaBeats()),
                "limit.tachycardia-bpm", Double.toString(limits.tachycardiaBpm()),
                "limit.tachycardia-beats", Integer.toString(limits.tachycardiaBeats()),
                "limit.rate-drop-share", Double.toString(limits.rateDropShare())));
        for (Label label : Label.values()) {
            values.put("sensitivity." + label.id(), Integer.toString(sensitivity.of(label)));
        }
        return values;
    }
}
