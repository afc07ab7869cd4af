package org.rhythmdesk.cli.clinician;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.report.TrackRecordReport;
import org.rhythmdesk.review.TrackRecord;
import org.rhythmdesk.scoring.Share;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

/** {@code rhythmdesk evaluate workspace}. */
@CommandLine.Command(name = "workspace", description = "Holds the opinions against the workspace's own verdicts.")
public final class EvaluateWorkspaceCommand extends Subcommand {
    @CommandLine.Option(names = "--json", description = "Writes one object a line.")
    boolean json;

    @CommandLine.Option(
            names = "--by",
            paramLabel = "trigger|device|model|month",
            description = "What to divide the alerts by. Default: trigger.")
    TrackRecord.Grouping by = TrackRecord.Grouping.TRIGGER;

    @CommandLine.Option(
            names = "--pdf",
            paramLabel = "FILE",
            description = "Also writes the whole track record as a PDF.")
    @Nullable
    Path pdf;

    @CommandLine.Option(
            names = "--blind-percent",
            paramLabel = "N",
            description =
                    "Sets the share of arriving alerts that are shown without their opinion until they are decided.")
    @Nullable
    Integer blindPercent;

    @CommandLine.Mixin
    WorkspaceOptions workspace = new WorkspaceOptions();

    @Override
    public Integer call() throws UserException {
        try (Desk desk = workspace.openExisting(this)) {
            if (blindPercent != null) {
                desk.workspace().evidence().setBlindPercent(blindPercent);
            }
            if (pdf != null) {
                TrackRecordReport.write(desk.workspace(), desk.paper(), pdf, err()::println);
            }
            TrackRecord record = desk.workspace().evidence().trackRecord();
            if (json) {
                record.by(by).forEach(line -> out().println(json(line)));
            } else {
                table(record);
            }
        }
        return 0;
    }

    private void table(TrackRecord record) {
        record.misses()
                .forEach(miss -> print(
                        "True, but called likely false%s: %s (%s)",
                        miss.dismissible() ? " and dismissible" : "",
                        miss.name(),
                        miss.trigger().id()));
        List<TrackRecord.Line> lines = record.by(by);
        String row = "%-"
                + Math.max(
                        14,
                        lines.stream()
                                .mapToInt(line -> line.group().length())
                                .max()
                                .orElse(0)) + "s%8s%13s%11s%14s  %-36s%s";
        print(
                row,
                Stream.concat(Stream.of(by.title()), TrackRecord.columns().keySet().stream())
                        .toArray());
        lines.forEach(line -> print(
                row,
                Stream.concat(
                                Stream.of(line.group()),
                                TrackRecord.columns().values().stream().map(cell -> cell.apply(line)))
                        .toArray()));
        out().println(record.describeBlindCheck());
    }

    private JsonObject json(TrackRecord.Line line) {
        JsonObject object = new JsonObject();
        object.addProperty(by.name().toLowerCase(Locale.ROOT), line.group());
        object.addProperty("signed", line.signed());
        object.addProperty("likelyTrue", line.likelyTrue());
        object.addProperty("uncertain", line.uncertain());
        object.addProperty("likelyFalse", line.likelyFalse());
        object.addProperty("likelyFalseButTrue", line.likelyFalseButTrue());
        object.addProperty("indeterminate", line.indeterminate());
        add(object, "agreement", line.agreement());
        add(object, "missed", line.missed());
        return object;
    }

    private static void add(JsonObject object, String name, Share share) {
        DoubleFunction<@Nullable Double> known = value -> Double.isNaN(value) ? null : Double.valueOf(value);
        object.addProperty(name, known.apply(share.value()));
        object.addProperty(name + "Low", known.apply(share.interval().low()));
        object.addProperty(name + "High", known.apply(share.interval().high()));
    }
}
