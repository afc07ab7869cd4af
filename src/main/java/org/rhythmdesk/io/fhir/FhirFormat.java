package org.rhythmdesk.io.fhir;

import static org.rhythmdesk.recording.Warning.Kind.TIMING;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonReader;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.LeadNames;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.NumberLists;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.MultipartFormat;
import org.rhythmdesk.io.source.format.NotARecordingException;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Reads an Observation in JSON, alone or in a Bundle. Each one with sampled data is a part. */
public final class FhirFormat implements MultipartFormat {
    private static final Pattern FIELD =
            Pattern.compile("\"(resourceType|valueSampledData|effectivePeriod|effectiveDateTime|coding)\"\\s*:");
    private static final Map<String, String> SEXES = Map.of("female", "F", "male", "M", "other", "O", "unknown", "U");
    /** A period under this, read as milliseconds, would mean over 20 kHz: it was written in seconds. */
    private static final double SHORTEST_PERIOD_MS = 0.05;

    @Override
    public boolean recognises(Path file, byte[] head) {
        String text = TextDecoding.decode(head).stripLeading();
        return (text.startsWith("{") || text.startsWith("["))
                && FIELD.matcher(text).find();
    }

    @Override
    public List<Part> parts(Path file) throws IOException, UserException {
        JsonReader reader = new JsonReader(new StringReader(TextDecoding.decode(Limits.readTree(file, "{[,"))));
        reader.setNestingLimit(Limits.NESTING);
        List<JsonObject> resources = new ArrayList<>();
        try {
            collect(JsonParser.parseReader(reader), resources);
        } catch (JsonParseException malformed) {
            throw new UserException(
                    file,
                    "its JSON is damaged, cut short, or nested deeper than the limit of " + Limits.NESTING + " levels");
        }
        List<Part> parts = resources.stream()
                .filter(resource -> !waveforms(resource).isEmpty())
                .<Part>map(observation -> warnings ->
                        new SignalFile(file, channels(file, observation, warnings), facts(observation, resources)))
                .toList();
        if (parts.isEmpty()) {
            if (resources.stream()
                    .anyMatch(resource -> String.valueOf(resource.get("meta")).contains("cardx-cied"))) {
                throw new UserException(
                        file,
                        "it follows HL7's draft CardX-CIED, which RhythmDesk does not read; ask for an HL7 v2 IDCO message");
            }
            throw new NotARecordingException(file, "it is FHIR JSON without an Observation that holds SampledData");
        }
        return parts;
    }

    private static void collect(JsonElement element, List<JsonObject> resources) {
        if (element instanceof JsonArray array) {
            array.forEach(member -> collect(member, resources));
        } else if (element instanceof JsonObject resource) {
            resources.add(resource);
            Stream.of("entry", "resource", "contained")
                    .filter(resource::has)
                    .forEach(name -> collect(resource.get(name), resources));
        }
    }

    /** The observation itself and its components, as far as they hold samples. */
    private static List<JsonObject> waveforms(JsonObject observation) {
        return Stream.concat(Stream.of(observation), objects(observation, "component"))
                .filter(holder -> !text(holder, "valueSampledData", "data").isEmpty())
                .toList();
    }

    private static List<Channel> channels(Path file, JsonObject observation, Consumer<Warning> warnings)
            throws UserException {
        String status = text(observation, "status");
        if (status.equals("entered-in-error") || status.equals("cancelled")) {
            throw new UserException(file, "its sender has withdrawn the observation: its status is " + status);
        }
        Map<String, List<JsonObject>> byLead = waveforms(observation).stream()
                .collect(Collectors.groupingBy(
                        holder -> String.valueOf(holder.get("code")), LinkedHashMap::new, Collectors.toList()));
        List<Channel> channels = new ArrayList<>();
        for (List<JsonObject> pieces : byLead.values()) {
            JsonObject first = pieces.get(0);
            int dimensions = (int) Math.max(1, number(first, 1, "valueSampledData", "dimensions"));
            Limits.checkChannels(file, (long) channels.size() + dimensions);
            double rateHz = rateHz(first, observation, warnings);
            String code = text(first, "valueSampledData", "origin", "code");
            String unit = Units.isVoltage(code) ? code : text(first, "valueSampledData", "origin", "unit");
            for (int dimension = 0; dimension < dimensions; dimension++) {
                int index = dimension;
                channels.add(new Channel(
                        name(first) + (dimensions > 1 ? " " + (dimension + 1) : ""),
                        rateHz,
                        unit,
                        enough -> new Channel.Samples(rateHz, values(pieces, index, dimensions))));
            }
        }
        return channels;
    }

    /** Components with one code are pieces of one lead, in order. */
    private static float[] values(List<JsonObject> pieces, int index, int dimensions) {
        List<float[]> parsed = pieces.stream()
                .map(piece -> NumberLists.parse(text(piece, "valueSampledData", "data")))
                .toList();
        float[] values = new float
                [parsed.stream().mapToInt(stored -> stored.length / dimensions).sum()];
        int next = 0;
        for (int piece = 0; piece < pieces.size(); piece++) {
            double factor = number(pieces.get(piece), 1, "valueSampledData", "factor");
            double origin = number(pieces.get(piece), 0, "valueSampledData", "origin", "value");
            for (int i = 0; i < parsed.get(piece).length / dimensions; i++) {
                values[next++] = (float) (origin + factor * parsed.get(piece)[i * dimensions + index]);
            }
        }
        return values;
    }

    private static double rateHz(JsonObject waveform, JsonObject observation, Consumer<Warning> warnings) {
        double interval = number(waveform, Double.NaN, "valueSampledData", "interval");
        if (!Double.isNaN(interval)) {
            return Units.rateHz(interval
                    * Units.secondsPer(text(waveform, "valueSampledData", "intervalUnit"))
                            .orElse(1e-3));
        }
        double period = number(waveform, Double.NaN, "valueSampledData", "period");
        double statedHz = objects(observation, "component")
                .filter(component ->
                        String.valueOf(component.get("code")).matches("(?is).*sampl\\w* ?(frequency|rate).*"))
                .mapToDouble(component -> number(component, Double.NaN, "valueQuantity", "value"))
                .findFirst()
                .orElse(Double.NaN);
        if (Double.isNaN(period)
                || Math.abs(statedHz * period - 1) < 0.03
                || Math.abs(statedHz * period / 1000 - 1) < 0.03) {
            return statedHz;
        }
        if (period < SHORTEST_PERIOD_MS) {
            warnings.accept(TIMING.because(
                    "The period is too short to be in milliseconds, as FHIR has it, and was read as seconds"));
        }
        return Units.rateHz(period < SHORTEST_PERIOD_MS ? period : period / 1000);
    }

    private static String name(JsonObject holder) {
        List<String> terms = objects(at(holder, "code"), "coding")
                .map(coding -> LeadNames.fromTerm(text(coding, "display")))
                .filter(term -> !term.isEmpty())
                .toList();
        return terms.stream()
                .filter(LeadNames::isEcg)
                .findFirst()
                .or(() -> terms.stream().findFirst())
                .orElse(Objects.requireNonNullElse(FactFields.joined(text(holder, "code", "text")), "signal"));
    }

    private static EpisodeFacts facts(JsonObject observation, List<JsonObject> resources) {
        String reference = text(observation, "subject", "reference").replaceFirst("/_history/.*", "");
        String id = reference.replaceFirst(".*[/:#]", "");
        JsonObject patient = resources.stream()
                .map(resource ->
                        !reference.isEmpty() && text(resource, "fullUrl").equals(reference)
                                ? at(resource, "resource")
                                : text(resource, "id").equals(id) ? resource : null)
                .filter(resource ->
                        !id.isEmpty() && text(resource, "resourceType").equals("Patient"))
                .findFirst()
                .map(JsonElement::getAsJsonObject)
                .orElseGet(JsonObject::new);
        // One app writes the period's ends the wrong way round.
        Moment start = Stream.of(
                        text(observation, "effectiveDateTime"),
                        text(observation, "effectiveInstant"),
                        text(observation, "effectivePeriod", "start"),
                        text(observation, "effectivePeriod", "end"))
                .map(Dates::moment)
                .filter(Objects::nonNull)
                .min(Comparator.comparing(moment -> moment.in(ZoneOffset.UTC)))
                .orElse(null);
        List<Identity.Identifier> identifiers = Stream.concat(
                        objects(patient, "identifier"), Stream.ofNullable(at(observation, "subject", "identifier")))
                .map(one -> new Identity.Identifier(
                        text(one, "value"),
                        text(one, "system").isEmpty() ? text(one, "assigner", "display") : text(one, "system"),
                        text(one, "type", "coding", "code")))
                .toList();
        Identity identity = Identity.of(
                identifiers,
                text(patient, "name", "family"),
                text(patient, "name", "given"),
                SEXES.getOrDefault(text(patient, "gender"), ""));
        // A resource's own ID serves only if it is no Social Security number either.
        String resourceId = id.isEmpty() || identity.socialSecurityNumbers().contains(id) ? null : id;
        return FactFields.patient(
                        identity,
                        text(patient, "name", "text"),
                        text(patient, "birthDate"),
                        FactFields.joined(text(observation, "device", "display")))
                .withMoment(start)
                .orElse(new EpisodeFacts(resourceId, null, null, null, null, null, null));
    }

    /** The value at a path of names, taking the first of each list on the way; null if there is none. */
    private static @Nullable JsonElement at(@Nullable JsonElement start, String... path) {
        JsonElement value = start;
        for (String name : path) {
            value = value instanceof JsonObject object ? object.get(name) : null;
            value = value instanceof JsonArray list && !list.isEmpty() ? list.get(0) : value;
        }
        return value;
    }

    private static String text(@Nullable JsonElement start, String... path) {
        JsonElement value = at(start, path);
        return value != null && value.isJsonPrimitive() ? value.getAsString() : "";
    }

    private static double number(JsonElement start, double otherwise, String... path) {
        return NumberLists.number(text(start, path), otherwise);
    }

    private static Stream<JsonObject> objects(@Nullable JsonElement parent, String name) {
        return parent instanceof JsonObject object && object.get(name) instanceof JsonArray list
                ? list.asList().stream().filter(JsonElement::isJsonObject).map(JsonElement::getAsJsonObject)
                : Stream.empty();
    }
}
