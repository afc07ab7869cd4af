package org.rhythmdesk.cli.clinician;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.review.plans.AlertPlan;
import org.rhythmdesk.review.plans.Concern;
import org.rhythmdesk.review.plans.Indication;
import org.rhythmdesk.review.plans.Precedence;
import org.rhythmdesk.review.store.patients.PatientPlans;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

@CommandLine.Command(
        name = "indication",
        description = {
            "Shows or sets a patient's indication, and the priorities and limits that order their episodes.",
            "Without --patient, it shows or sets the clinic's priorities and limits for an indication."
        })
public final class IndicationCommand extends Subcommand {
    private static final String UNSET = "default";

    @CommandLine.Parameters(
            paramLabel = "INDICATION",
            arity = "0..1",
            description = "syncope, cryptogenic-stroke, af-management, palpitations or other; for a patient also none.")
    @Nullable
    String indication;

    @CommandLine.Option(names = "--patient", paramLabel = "ID", description = "The patient, as in the export.")
    @Nullable
    String patientId;

    @CommandLine.Option(
            names = "--priority",
            paramLabel = "WHAT=LEVEL",
            description =
                    "WHAT is pause, slow-rate, fast-rate, first-af, known-af or symptom. LEVEL is urgent, usual, routine or default.")
    Map<String, String> priorities = new LinkedHashMap<>();

    @CommandLine.Option(
            names = "--limit",
            paramLabel = "WHAT=NUMBER",
            description =
                    "WHAT is pause (s), slow-rate or fast-rate (bpm). In place of a number, default takes the limit away.")
    Map<String, String> limits = new LinkedHashMap<>();

    @CommandLine.Mixin
    WorkspaceOptions workspace = new WorkspaceOptions();

    @Override
    public Integer call() throws UserException {
        Indication chosen = indication == null || (patientId != null && indication.equals("none"))
                ? null
                : named(indication, Indication.values(), Indication::id);
        if (patientId == null && chosen == null && !(priorities.isEmpty() && limits.isEmpty())) {
            throw wrongUsage("Name the indication or the --patient that the priorities and limits are for");
        }
        try (Desk desk = workspace.openExisting(this)) {
            PatientPlans plans = desk.workspace().plans();
            if (patientId != null) {
                PatientPlans.Care before = plans.of(patientId);
                PatientPlans.Care after = new PatientPlans.Care(
                        indication == null ? before.indication() : chosen, changed(before.own(), AlertPlan.EMPTY));
                plans.set(patientId, after);
                print("%s: %s", patientId, after.describe());
                return 0;
            }
            if (chosen != null) {
                plans.setForClinic(
                        chosen,
                        changed(plans.ofClinic().getOrDefault(chosen, chosen.defaultPlan()), chosen.defaultPlan()));
            }
            plans.ofClinic().forEach((known, plan) -> {
                if (chosen == null || known == chosen) {
                    print("%-20s%s", known.id(), plan.isEmpty() ? "As for every patient" : plan.describe());
                }
            });
        }
        return 0;
    }

    private AlertPlan changed(AlertPlan plan, AlertPlan defaults) {
        Map<Concern, Precedence> newPriorities = new HashMap<>(plan.precedences());
        priorities.forEach((what, level) -> newPriorities.compute(
                named(what, Concern.values(), Concern::id),
                (concern, before) -> level.equals(UNSET)
                        ? defaults.precedences().get(concern)
                        : named(level, Precedence.values(), Precedence::id)));
        Map<Concern, Double> newLimits = new HashMap<>(plan.limits());
        limits.forEach((what, number) -> newLimits.compute(
                named(what, Concern.values(), Concern::id),
                (concern, before) -> number.equals(UNSET) ? null : limit(concern, number)));
        return new AlertPlan(newPriorities, newLimits);
    }

    private Double limit(Concern concern, String text) {
        try {
            return concern.parseLimit(text);
        } catch (UserException invalid) {
            throw wrongUsage(String.valueOf(invalid.getMessage()));
        }
    }

    private <E> E named(String text, E[] choices, Function<E, String> id) {
        return Stream.of(choices)
                .filter(choice -> id.apply(choice).equalsIgnoreCase(text))
                .findAny()
                .orElseThrow(() -> wrongUsage("'" + text + "' is none of "
                        + Stream.of(choices).map(id).collect(Collectors.joining(", "))));
    }
}
