package org.rhythmdesk.io.idco;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.NumberLists;
import org.rhythmdesk.recording.Provenance.Mention.Status;

/**
 * One value of a message.
 *
 * @param group is equal for the values of one episode, zone or counter
 * @param code the value itself, or the number of a coded one
 * @param mnemonic the standard's word for a coded value
 * @param displayName the sender's words for it
 * @param bound {@code >} or {@code <} for a value beyond the end of its scale; else empty
 */
record Observation(
        Term term,
        String group,
        String code,
        String mnemonic,
        String displayName,
        String unit,
        String bound,
        Status status) {
    /** The coded values that senders give by number alone. */
    private static final Map<String, String> MNEMONICS = Map.of(
            "754882",
            "Epis_VT",
            "754113",
            "BOS",
            "754115",
            "RRT",
            "754050",
            "InClinic",
            "754052",
            "RemoteDeviceInitiated",
            "754053",
            "RemoteScheduled",
            "754054",
            "RemotePatientInitiated");

    /** Its words as they were sent, without the number of a coded value. */
    String sentWords() {
        return ((code.matches("\\d*") || code.equals(mnemonic) ? "" : code) + " " + mnemonic).strip();
    }

    /** Its words for people. */
    String words() {
        String sent =
                sentWords().isEmpty() ? MNEMONICS.getOrDefault(code, displayName.isEmpty() ? code : "") : sentWords();
        return Stream.of(displayName, sent.replaceAll("MDC_IDC_ENUM_(?:[A-Z]+_)*?(?:TYPE|STATUS|MFG)_", ""))
                .filter(words -> !words.isEmpty())
                .distinct()
                .collect(Collectors.joining(", "));
    }

    /** Such as "> 120 s". */
    String withUnit() {
        return (bound + " " + code + " " + unit).strip();
    }

    @Nullable
    Double number() {
        double number = NumberLists.number(code.replace(',', '.').replace("%", ""), Double.NaN);
        return Double.isFinite(number) ? number : null;
    }
}
