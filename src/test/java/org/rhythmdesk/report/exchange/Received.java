package org.rhythmdesk.report.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.DefaultProfileValidationSupport;
import ca.uhn.fhir.validation.FhirValidator;
import ca.uhn.fhir.validation.ResultSeverityEnum;
import ca.uhn.hl7v2.DefaultHapiContext;
import ca.uhn.hl7v2.HapiContext;
import ca.uhn.hl7v2.model.Message;
import ca.uhn.hl7v2.model.Segment;
import ca.uhn.hl7v2.model.v251.message.ORU_R01;
import ca.uhn.hl7v2.util.Terser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.hl7.fhir.common.hapi.validation.support.CommonCodeSystemsTerminologyService;
import org.hl7.fhir.common.hapi.validation.support.InMemoryTerminologyServerValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.ValidationSupportChain;
import org.hl7.fhir.common.hapi.validation.validator.FhirInstanceValidator;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.r4.model.StructureDefinition;

/** Reads results as a medical record would: HL7 with HAPI's strict parser, and FHIR with its validator, offline. */
public final class Received {
    private Received() {}

    public static Terser hl7(Path file) throws Exception {
        try (HapiContext context = new DefaultHapiContext()) {
            Message message = context.getPipeParser().parse(Files.readString(file));
            assertThat(message).isInstanceOf(ORU_R01.class);
            return new Terser(message);
        }
    }

    /** Returns each observation's code with its values, a line for each repetition. */
    public static Map<String, String> observations(Terser message) throws Exception {
        Map<String, String> values = new LinkedHashMap<>();
        for (int i = 0; message.get("/.OBSERVATION(" + i + ")/OBX-1") != null; i++) {
            Segment segment = message.getSegment("/.OBSERVATION(" + i + ")/OBX");
            assertThat(Terser.get(segment, 11, 0, 1, 1)).isEqualTo(message.get("/.OBR-25"));
            for (int repetition = 0; repetition < segment.getField(5).length; repetition++) {
                int component = Terser.get(segment, 2, 0, 1, 1).equals("ED") ? 5 : 1;
                values.merge(
                        Terser.get(segment, 3, 0, 1, 1),
                        Objects.toString(Terser.get(segment, 5, repetition, component, 1), ""),
                        (first, next) -> first + "\n" + next);
            }
        }
        return values;
    }

    public static String pdfText(String base64) throws IOException {
        try (PDDocument document = Loader.loadPDF(Base64.getDecoder().decode(base64))) {
            return new PDFTextStripper().getText(document);
        }
    }

    public static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    public static List<String> fhirErrors(String json) {
        return Fhir.VALIDATOR.validateWithResult(json).getMessages().stream()
                .filter(message -> message.getSeverity().compareTo(ResultSeverityEnum.ERROR) >= 0)
                .map(message -> message.getLocationString() + ": " + message.getMessage())
                .toList();
    }

    /** The validator prepares every profile that it is offered, so it is offered only the data types and the resources in use. */
    private static final class UsedProfiles extends DefaultProfileValidationSupport {
        private static final Set<String> RESOURCES = Set.of(
                "Resource", "DomainResource", "Bundle", "DiagnosticReport", "Observation", "Patient", "Practitioner");

        UsedProfiles(FhirContext context) {
            super(context);
        }

        @Override
        public <T extends IBaseResource> List<T> fetchAllStructureDefinitions() {
            return super.<T>fetchAllStructureDefinitions().stream()
                    .filter(resource -> resource instanceof StructureDefinition profile
                            && profile.getDerivation() != StructureDefinition.TypeDerivationRule.CONSTRAINT
                            && (profile.getKind() != StructureDefinition.StructureDefinitionKind.RESOURCE
                                    || RESOURCES.contains(profile.getType())))
                    .collect(Collectors.toList());
        }
    }

    /** Loaded only by the test that needs it. No part of this chain asks a terminology server. */
    private static final class Fhir {
        static final FhirContext R4 = FhirContext.forR4();
        static final FhirValidator VALIDATOR = R4.newValidator()
                .registerValidatorModule(new FhirInstanceValidator(new ValidationSupportChain(
                        new UsedProfiles(R4),
                        new CommonCodeSystemsTerminologyService(R4),
                        new InMemoryTerminologyServerValidationSupport(R4))));
    }
}
