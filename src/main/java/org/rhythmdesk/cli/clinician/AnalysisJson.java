package org.rhythmdesk.cli.clinician;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Obstacle;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.RhythmSpan;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.RecordingSummary;
import org.rhythmdesk.review.ReviewedFinding;
import org.rhythmdesk.rhythm.Suggestion;
import org.rhythmdesk.task.UserException;

/** The lines of {@code analyze --json}. Outside scripts rely on every field: add to them, but never change one. */
final class AnalysisJson {
    private interface Fields {
        void writeTo(JsonWriter json) throws IOException;
    }

    private AnalysisJson() {}

    static String refusal(Path file, UserException cause) {
        return line(file, json -> json.name("error").value(cause.getMessage()));
    }

    static String refusal(Path file, int part, UserException cause) {
        return line(file, json -> json.name("part").value(part).name("error").value(cause.getMessage()));
    }

    static String of(Path file, int part, Recording recording, Analysis analysis) {
        Lead lead = recording.lead();
        Provenance provenance = recording.provenance();
        return line(file, json -> {
            json.name("part").value(part);
            json.name("recoveredFrom")
                    .value(provenance == null ? null : provenance.medium().id());
            json.name("channel").value(lead.name()).name("rateHz").value(lead.rateHz());
            json.name("durationSeconds")
                    .value(rounded(lead.durationSeconds()))
                    .name("calibrated")
                    .value(lead.calibrated());
            json.name("beatsSeconds").beginArray();
            for (double seconds : analysis.beats().seconds()) {
                json.value(rounded(seconds));
            }
            json.endArray().name("beatConfidence").beginArray();
            for (float confidence : analysis.beats().confidence()) {
                json.value(Math.round(100 * confidence) / 100.0);
            }
            json.endArray().name("beatTypes").beginArray();
            for (BeatType type : analysis.beats().types()) {
                json.value(String.valueOf(type.letter()));
            }
            json.endArray().name("pWavesSeconds").beginArray();
            for (double seconds : analysis.pWaves().seconds()) {
                json.value(rounded(seconds));
            }
            beatsAndFindings(json.endArray(), analysis);
            json.name("noise").beginArray();
            for (NoiseSpan noise : analysis.noise()) {
                span(json, noise.span()).name("kind").value(noise.cause().id()).endObject();
            }
            json.endArray().name("subEpisodes").beginArray();
            for (SubEpisode subEpisode : analysis.subEpisodes()) {
                Suggestion suggestion = subEpisode.suggestion();
                span(json, subEpisode.span())
                        .name("suggestion")
                        .value(suggestion.label().id())
                        .name("cluster")
                        .value(suggestion.cluster().id());
                json.name("pValue").value(suggestion.pValue()).name("confident").value(suggestion.confident());
                json.name("log10PValue")
                        .value(rounded(suggestion.cluster().logPValue(suggestion.label()) / Math.log(10)));
                json.name("decidedBy")
                        .value(suggestion.decidedBy().id())
                        .name("log10PValues")
                        .beginObject();
                for (Label label : Label.values()) {
                    json.name(label.id()).value(suggestion.cluster().logPValue(label) / Math.log(10));
                }
                texts(json.endObject().name("reasons"), suggestion.reasons()).endObject();
            }
            json.endArray().name("events").beginArray();
            for (RhythmEvent event : analysis.events()) {
                span(json, event.span()).name("kind").value(event.type().id());
                json.name("brief")
                        .value(event.isBrief())
                        .name("cutShort")
                        .value(event.extent() == RhythmEvent.Extent.CUT_SHORT);
                json.name("rateBpm")
                        .value(event.hasRate() ? Long.valueOf(Math.round(event.rateBpm())) : null)
                        .endObject();
            }
            alert(json.endArray().name("alert"), analysis.alert());
            summary(json.name("summary"), RecordingSummary.of(analysis).orElse(null));
            texts(json.name("warnings"), analysis.warnings()).name("model").value(analysis.modelVersion());
        });
    }

    private static void beatsAndFindings(JsonWriter json, Analysis analysis) throws IOException {
        json.name("beatCounts").beginObject();
        for (BeatType type : BeatType.values()) {
            json.name(String.valueOf(type.letter()))
                    .value(analysis.beats().ofType(type).count());
        }
        json.endObject();
        json.name("prMilliseconds").value(whole(1000 * analysis.usualBeat().prSeconds()));
        json.name("qrsMilliseconds").value(whole(1000 * analysis.usualBeat().qrsSeconds()));
        json.name("rhythms").beginArray();
        for (RhythmSpan rhythm : analysis.rhythms()) {
            span(json, rhythm.span())
                    .name("rhythm")
                    .value(rhythm.rhythm().id())
                    .name("rateBpm")
                    .value(whole(rhythm.rateBpm()));
            json.name("probability")
                    .value(rounded(rhythm.probability()))
                    .name("confident")
                    .value(rhythm.confident())
                    .endObject();
        }
        json.endArray().name("findings").beginArray();
        for (Finding finding : analysis.findings()) {
            span(json, finding.span())
                    .name("kind")
                    .value(finding.kind().id())
                    .name("beats")
                    .value(finding.beats());
            json.name("rateBpm")
                    .value(whole(finding.rateBpm()))
                    .name("confident")
                    .value(finding.confident())
                    .endObject();
        }
        json.endArray();
    }

    private static void summary(JsonWriter json, @Nullable RecordingSummary summary) throws IOException {
        if (summary == null) {
            json.nullValue();
            return;
        }
        period(json, summary.whole()).name("hours").beginArray();
        for (RecordingSummary.Period hour : summary.hours()) {
            period(json, hour).endObject();
        }
        json.endArray().name("worst").beginArray();
        for (ReviewedFinding finding : summary.findings()) {
            span(json, finding.span())
                    .name("kind")
                    .value(finding.id())
                    .name("count")
                    .value(finding.count())
                    .endObject();
        }
        json.endArray().endObject();
    }

    private static JsonWriter period(JsonWriter json, RecordingSummary.Period period) throws IOException {
        span(json, period.span()).name("analysableSeconds").value(rounded(period.analysableSeconds()));
        json.name("afSeconds").value(rounded(period.afSeconds()));
        json.name("lowestBpm").value(whole(period.lowestBpm()));
        json.name("meanBpm").value(whole(period.meanBpm()));
        json.name("highestBpm").value(whole(period.highestBpm()));
        json.name("beats").value(period.beats());
        return json.name("ventricularBeats")
                .value(period.ventricular())
                .name("supraventricularBeats")
                .value(period.supraventricular());
    }

    private static @Nullable Long whole(double value) {
        return Double.isFinite(value) ? Math.round(value) : null;
    }

    private static void alert(JsonWriter json, @Nullable Alert alert) throws IOException {
        if (alert == null) {
            json.nullValue();
        } else {
            json.beginObject()
                    .name("trigger")
                    .value(alert.trigger().id())
                    .name("opinion")
                    .value(alert.opinion().id())
                    .name("reason")
                    .value(alert.reason())
                    .name("cause")
                    .value(alert.cause() == null ? null : alert.cause().id())
                    .name("dismissible")
                    .value(alert.dismissible())
                    .name("probability")
                    .value(alert.probability() == null ? null : rounded(alert.probability()));
            texts(
                            json.name("obstacles"),
                            alert.obstacles().stream().map(Obstacle::id).toList())
                    .endObject();
        }
    }

    private static JsonWriter span(JsonWriter json, Span span) throws IOException {
        return json.beginObject()
                .name("startSeconds")
                .value(rounded(span.startSeconds()))
                .name("endSeconds")
                .value(rounded(span.endSeconds()));
    }

    private static JsonWriter texts(JsonWriter json, List<String> texts) throws IOException {
        json.beginArray();
        for (String text : texts) {
            json.value(text);
        }
        return json.endArray();
    }

    private static double rounded(double value) {
        return Math.round(value * 1e4) / 1e4;
    }

    private static String line(Path file, Fields fields) {
        StringWriter text = new StringWriter();
        try (JsonWriter json = new JsonWriter(text)) {
            fields.writeTo(json.beginObject().name("file").value(file.toString()));
            json.endObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
