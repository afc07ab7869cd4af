package org.rhythmdesk;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import ai.djl.ndarray.NDArray;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.recording.Label;

class LayersTest {
    private static final List<List<String>> ROWS = List.of(
            List.of("recording", "task"),
            List.of("dsp", "neural", "scoring", "io"),
            List.of("detect", "denoise", "quality", "rhythm", "hrv"),
            List.of("analysis"),
            List.of("review", "report"),
            List.of("simulation", "training", "annotation"),
            List.of("evaluation", "benchmark"),
            List.of("app"),
            List.of("cli", "ui"));
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .importUrl(Label.class.getProtectionDomain().getCodeSource().getLocation());

    private static String[] packages(List<List<String>> rows) {
        return rows.stream()
                .flatMap(List::stream)
                .map(name -> "org.rhythmdesk." + name + "..")
                .toArray(String[]::new);
    }

    @Test
    void everyClassIsInARow() {
        classes().should().resideInAnyPackage(packages(ROWS)).check(PRODUCT);
    }

    @Test
    void noRowUsesOneBelowIt() {
        for (int row = 1; row < ROWS.size(); row++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(ROWS.subList(0, row)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(ROWS.subList(row, ROWS.size())))
                    .check(PRODUCT);
        }
    }

    @Test
    void onlyTheFrontsUseTheMeasuringRow() {
        noClasses()
                .that()
                .resideInAPackage("org.rhythmdesk.app..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.rhythmdesk.evaluation..", "org.rhythmdesk.benchmark..")
                .check(PRODUCT);
    }

    @Test
    void packagesFormNoCycle() {
        // The documented API fixes both the pipeline's head and the values that its steps share in one package.
        Set<String> head = Set.of("Analyzer", "Analysis", "EarlierTimeline", "BeatsAndGaps", "RecoveredEpisodes");
        SliceAssignment packages = new SliceAssignment() {
            @Override
            public SliceIdentifier getIdentifierOf(JavaClass type) {
                String name = type.getPackageName();
                boolean isHead = name.equals("org.rhythmdesk.analysis")
                        && head.contains(
                                type.getName().substring(name.length() + 1).replaceFirst("\\$.*", ""));
                return name.startsWith("org.rhythmdesk")
                        ? SliceIdentifier.of(isHead ? "the pipeline" : name)
                        : SliceIdentifier.ignore();
            }

            @Override
            public String getDescription() {
                return "the packages";
            }
        };
        slices().assignedFrom(packages).should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void eachFrameworkStaysInItsPackage() {
        onlyIn("ui", "javafx..", "org.controlsfx..", "io.fair_acc..", "atlantafx..");
        onlyIn("cli", "picocli..");
        onlyIn("review.store", "java.sql..", "javax.sql..", "org.jdbi..", "org.sqlite..", "org.postgresql..");
    }

    /** See {@code Torch.times}. A sum's gradient does not read its operands, so {@code add} and {@code sub} may take a number. */
    @Test
    void noDifferentiableOperationTakesABareNumber() {
        for (String operation : List.of("mul", "div", "mod", "pow", "maximum", "minimum")) {
            noClasses()
                    .should()
                    .callMethod(NDArray.class, operation, Number.class)
                    .check(PRODUCT);
        }
    }

    private static void onlyIn(String owner, String... libraries) {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.rhythmdesk." + owner + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(libraries)
                .check(PRODUCT);
    }
}
