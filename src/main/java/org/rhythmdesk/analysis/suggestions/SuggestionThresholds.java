package org.rhythmdesk.analysis.suggestions;

/**
 * The thresholds of the safety rules. The rate and the durations are those that define the labels; the rest were picked on
 * the held-out training patients.
 *
 * @param rhythmSeconds so much of a tachycardia or of AF gives a sub-episode that label
 * @param steadyIrregularity a fast run is steady if its intervals change by less than this share
 * @param clearShare more than this share of its beats must be clear
 * @param leastFastBpm a slower sub-episode without a run cannot be a tachycardia
 * @param unlikely the networks rule out what they give less than this probability
 * @param muchLost the share of lost signal from which a sub-episode is noise
 * @param mostlyLost the same where the rest shows an arrhythmia
 * @param flutterBpm a ventricular run this fast needs no more seconds than fibrillation
 * @param likelyAf AF on the timeline outranks a normal cluster from this probability on
 */
record SuggestionThresholds(
        double tachycardiaBpm,
        double rhythmSeconds,
        double fibrillationSeconds,
        double steadyIrregularity,
        double clearShare,
        double leastFastBpm,
        double unlikely,
        double muchLost,
        double mostlyLost,
        double flutterBpm,
        double likelyAf) {
    static final SuggestionThresholds STANDARD =
            new SuggestionThresholds(140, 5, 3, 0.06, 0.9, 115, 0.1, 0.45, 0.7, 220, 0.55);
}
