package org.rhythmdesk.simulation;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.task.UserException;

/** A simulated monitor's transmission, as an IDCO message: one episode with its report, and one without. Others have no episodes. */
public final class SimulatedTransmission {
    public static final String FILE_NAME = "simulated-transmission.hl7";

    private SimulatedTransmission() {}

    public static void write(Path folder) throws UserException {
        Path file = folder.resolve(FILE_NAME);
        byte[] bytes = message().getBytes(StandardCharsets.US_ASCII);
        WholeFile.write(file, out -> out.write(bytes));
        LocalDate night = LocalDate.of(2026, 12, 21);
        // One battery runs down while the AF burden rises, and another monitor was last heard from in October.
        byte[] others = (IntStream.range(0, 4)
                                .mapToObj(month -> status(
                                        "sim-32",
                                        night.minusMonths(3 - month),
                                        month < 3 ? "MOS" : "RRT",
                                        new double[] {0, 0.4, 1.5, 3}[month]))
                                .collect(Collectors.joining())
                        + status("sim-33", night.minusDays(74), "MOS", 0))
                .getBytes(StandardCharsets.US_ASCII);
        WholeFile.write(folder.resolve("simulated-status.hl7"), out -> out.write(others));
    }

    /** A scheduled transmission without episodes. */
    public static String status(String patientId, LocalDate day, String battery, double burdenPercent) {
        String time = DateTimeFormatter.BASIC_ISO_DATE.format(day) + "055500";
        return String.join(
                "\r",
                "MSH|^~\\&|SIMULATED|RHYTHMDESK|||" + time + "||ORU^R01^ORU_R01|" + time + "|P|2.6",
                "PID|||" + patientId + "^^^CLINIC^MR",
                "OBR|1||" + time + "|754053^MDC_IDC_ENUM_SESS_TYPE_RemoteScheduled^MDC|||" + time,
                "OBX|1|ST|720898^MDC_IDC_DEV_MODEL^MDC||Simulated monitor||||||F",
                "OBX|2|ST|720899^MDC_IDC_DEV_SERIAL^MDC||00" + patientId.replaceAll("\\D", "") + "||||||F",
                "OBX|3|DT|720901^MDC_IDC_DEV_IMPLANT_DT^MDC||20230515||||||F",
                "OBX|4|CWE|721280^MDC_IDC_MSMT_BATTERY_STATUS^MDC||^MDC_IDC_ENUM_BATTERY_STATUS_" + battery
                        + "^MDC||||||F",
                "OBX|5|NM|737696^MDC_IDC_STAT_AT_BURDEN_PERCENT^MDC||" + burdenPercent + "|%|||||F",
                "");
    }

    /** A pause alert that is false: the beats go on, but grow too small for the device, whose markers stop. */
    public static String message() {
        Recording source = new SimulatedEcg(31, 31)
                .sinus(17, 68)
                .amplitude(0.4)
                .sinus(5, 68)
                .amplitude(1)
                .sinus(14, 68)
                .recording("", 128, 35);
        Beats beats = Objects.requireNonNull(source.referenceBeats());
        byte[] report = SimulatedReport.pdf(
                SimulatedReport.Layout.PLAIN,
                List.of(new SimulatedReport.Printed(
                        "Pause Episode #7",
                        List.of("Patient ID: sim-31", "Device: Simulated monitor"),
                        source.lead(),
                        beats.keeping(i -> beats.seconds()[i] < 17.3 || beats.seconds()[i] > 22))));
        return String.join(
                "\r",
                "MSH|^~\\&|SIMULATED|RHYTHMDESK|||20261221060000||ORU^R01^ORU_R01|1|P|2.6",
                "PID|||model:Simulated/serial:0031^^^SIM^U~sim-31^^^CLINIC^MR",
                "OBR|1||1|754053^MDC_IDC_ENUM_SESS_TYPE_RemoteScheduled^MDC|||20261221055500",
                "OBX|1|ST|720898^MDC_IDC_DEV_MODEL^MDC||Simulated monitor||||||F",
                "OBX|2|ST|739536^MDC_IDC_EPISODE_ID^MDC|1|7||||||F",
                "OBX|3|DTM|739552^MDC_IDC_EPISODE_DTM^MDC|1|20261221024100||||||F",
                "OBX|4|CWE|739600^MDC_IDC_EPISODE_VENDOR_TYPE^MDC|1|^Pause||||||F",
                "OBX|5|ST|739536^MDC_IDC_EPISODE_ID^MDC|2|8||||||F",
                "OBX|6|DTM|739552^MDC_IDC_EPISODE_DTM^MDC|2|20261221050900||||||F",
                "OBX|7|CWE|739600^MDC_IDC_EPISODE_VENDOR_TYPE^MDC|2|^Symptom||||||F",
                "OBX|8|ED|18750-0^Cardiac Electrophysiology Report^LN^^Episode 7|1|Application^PDF^^Base64^"
                        + Base64.getEncoder().encodeToString(report) + "||||||F",
                "");
    }
}
