package org.rhythmdesk.report.exchange;

import com.google.gson.GsonBuilder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.store.decisions.Addressing;

/**
 * A result as a FHIR R4 bundle: a DiagnosticReport with its PDF, its Observations, its Patient and its signers. In a
 * transaction the report contains its observations and signers, so that a correction leaves none of the old behind.
 */
final class FhirBundle {
    private static final String LOCAL = "urn:rhythmdesk:";
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ssXXX", Locale.ROOT);

    private final EpisodeResult result;
    private final EpisodeSummary summary;
    private final List<Map<String, Object>> entries = new ArrayList<>();

    private final List<Object> contained = new ArrayList<>();
    private final boolean transaction;

    FhirBundle(EpisodeResult result, boolean transaction) {
        this.transaction = transaction;
        this.result = result;
        this.summary = result.summary();
    }

    String text() {
        Object subject = summary.patientId() == null ? null : patient(summary.patientId());
        Object reviewer = practitioner(summary.signOff());
        Object physician = practitioner(summary.signing().countersignature());
        String status = result.status().name().toLowerCase(Locale.ROOT);
        // FHIR allows no time of day without its zone, so such a time is sent as its date, and whole in an observation.
        Moment time = result.episode().recording().facts().moment();
        String recorded = time == null
                ? null
                : time.offset() == null
                        ? time.written().toLocalDate().toString()
                        : TIME.format(time.written().atOffset(time.offset()));
        List<Object> observations = new ArrayList<>();
        for (EpisodeResult.Item item : result.items()) {
            String valueCode = item.valueCode();
            observations.add(part(object(
                    "resourceType",
                    "Observation",
                    "status",
                    status,
                    "code",
                    concept(LOCAL + "observation", item.code(), item.name()),
                    "subject",
                    subject,
                    "effectiveDateTime",
                    recorded,
                    "performer",
                    list(Set.of("interpretation", "plan").contains(item.code()) ? physician : reviewer),
                    "valueString",
                    valueCode == null ? EpisodeResult.plain(item.value()) : null,
                    "valueCodeableConcept",
                    valueCode == null ? null : concept(LOCAL + item.code(), valueCode, item.value()))));
        }
        add(
                object(
                        "resourceType",
                        "DiagnosticReport",
                        "contained",
                        transaction ? contained : null,
                        "identifier",
                        list(object("system", LOCAL + "result", "value", result.resultId())),
                        "status",
                        status,
                        "category",
                        list(concept("http://terminology.hl7.org/CodeSystem/v2-0074", "EC", "Electrocardiac")),
                        "code",
                        concept("http://loinc.org", EpisodeResult.LOINC_CODE, EpisodeResult.LOINC_NAME),
                        "subject",
                        subject,
                        "effectiveDateTime",
                        recorded,
                        "issued",
                        time(result.issuedAt()),
                        "performer",
                        list(reviewer),
                        "resultsInterpreter",
                        list(physician != null ? physician : reviewer),
                        "result",
                        observations,
                        "conclusion",
                        result.conclusion(),
                        "presentedForm",
                        list(object(
                                "contentType",
                                "application/pdf",
                                "data",
                                Base64.getEncoder().encodeToString(result.pdf()),
                                "title",
                                "Episode report"))),
                object("method", "PUT", "url", "DiagnosticReport?" + search(LOCAL + "result", result.resultId())));
        // The report comes first, though it could only be made after what it refers to.
        Collections.rotate(entries, 1);
        return new GsonBuilder()
                        .disableHtmlEscaping()
                        .setPrettyPrinting()
                        .create()
                        .toJson(object(
                                "resourceType",
                                "Bundle",
                                "meta",
                                summary.simulated()
                                        ? object(
                                                "security",
                                                list(object(
                                                        "system",
                                                        "http://terminology.hl7.org/CodeSystem/v3-ActReason",
                                                        "code",
                                                        "HTEST")))
                                        : null,
                                "identifier",
                                object("system", LOCAL + "message", "value", result.messageId()),
                                "type",
                                transaction ? "transaction" : "collection",
                                "timestamp",
                                time(result.writtenAt()),
                                "entry",
                                entries))
                + "\n";
    }

    private Object patient(String id) {
        EpisodeFacts facts = result.episode().recording().facts();
        Identity identity = facts.identity();
        List<Map<String, Object>> identifiers = result.identifiers(id, LOCAL + "patient").stream()
                .map(FhirBundle::identifier)
                .toList();
        // A server finds the patient by the first identifier, which needs a system for that.
        Map<String, Object> first = identifiers.get(0);
        String system = result.addressing().get(Addressing.Field.PATIENT_SYSTEM, transaction ? LOCAL + "patient" : "");
        if (!system.isEmpty()) {
            first.putIfAbsent("system", system);
        }
        return add(
                object(
                        "resourceType",
                        "Patient",
                        "identifier",
                        identifiers,
                        "name",
                        identity.familyName().isEmpty()
                                ? name(facts.patientName())
                                : list(object(
                                        "text",
                                        EpisodeResult.plain(String.valueOf(facts.patientName())),
                                        "family",
                                        EpisodeResult.plain(identity.familyName()),
                                        "given",
                                        list(
                                                identity.givenName().isEmpty()
                                                        ? null
                                                        : EpisodeResult.plain(identity.givenName())))),
                        "gender",
                        Map.of("F", "female", "M", "male", "O", "other", "U", "unknown")
                                .get(identity.sex()),
                        "birthDate",
                        Objects.toString(facts.birthDate(), null)),
                object(
                        "method",
                        "POST",
                        "url",
                        "Patient",
                        "ifNoneExist",
                        search(String.valueOf(first.get("system")), String.valueOf(first.get("value")))));
    }

    /** An authority is FHIR's system if it is a URI or has an OID, and otherwise only names the assigner. */
    private static Map<String, Object> identifier(Identity.Identifier identifier) {
        String authority = EpisodeResult.plain(identifier.authority());
        String oid = authority.replaceFirst(".*&([\\d.]+)&ISO$", "$1");
        String system = authority.matches("(https?|urn):\\S+")
                ? authority
                : oid.matches("[012](\\.\\d+){2,}") ? "urn:oid:" + oid : null;
        return object(
                "type",
                identifier.type().matches("MR|PI|PT|U|AN|MA|MC|DL|PPN")
                        ? object(
                                "coding",
                                list(object(
                                        "system",
                                        "http://terminology.hl7.org/CodeSystem/v2-0203",
                                        "code",
                                        identifier.type())))
                        : null,
                "system",
                system,
                "value",
                EpisodeResult.plain(identifier.value()),
                "assigner",
                system != null || authority.isEmpty() ? null : object("display", authority));
    }

    private @Nullable Object practitioner(@Nullable SignOff signature) {
        return signature == null
                ? null
                : part(object("resourceType", "Practitioner", "name", name(signature.reviewer())));
    }

    private static String search(String system, String value) {
        return "identifier="
                + Stream.of(system, value)
                        .map(text -> URLEncoder.encode(text.replaceAll("[\\\\|,$]", "\\\\$0"), StandardCharsets.UTF_8)
                                .replace("+", "%20"))
                        .collect(Collectors.joining("%7C"));
    }

    /** Adds a resource that has no life apart from the report, and returns a reference to it. */
    private Object part(Map<String, Object> resource) {
        if (!transaction) {
            return add(resource, Map.of());
        }
        String id = "part-" + contained.size();
        resource.put("id", id);
        contained.add(resource);
        return object("reference", "#" + id);
    }

    /** Adds a resource, and returns a reference to it. The same version of a result always has the same addresses. */
    private Object add(Map<String, Object> resource, Map<String, Object> request) {
        String address = "urn:uuid:"
                + UUID.nameUUIDFromBytes((result.messageId() + "/" + entries.size()).getBytes(StandardCharsets.UTF_8));
        entries.add(object("fullUrl", address, "resource", resource, "request", transaction ? request : null));
        return object("reference", address);
    }

    private static @Nullable List<Object> name(@Nullable String name) {
        return name == null || EpisodeResult.plain(name).isEmpty()
                ? null
                : list(object("text", EpisodeResult.plain(name)));
    }

    private static Object concept(String system, String code, String text) {
        return object("coding", list(object("system", system, "code", code)), "text", text);
    }

    private static @Nullable List<Object> list(@Nullable Object element) {
        return element == null ? null : List.of(element);
    }

    /** Takes names and values in turn. FHIR allows no null, so a name without a value is left out. */
    private static Map<String, Object> object(@Nullable Object... namesAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            Object value = namesAndValues[i + 1];
            if (value != null) {
                object.put(String.valueOf(namesAndValues[i]), value);
            }
        }
        return object;
    }

    private static String time(Instant instant) {
        return TIME.format(instant.atZone(ZoneId.systemDefault()));
    }
}
