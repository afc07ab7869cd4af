package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;

/** Identity, times and status, as messages and the open standards send them. */
class MessagesTest {
    private static final String MESSAGE =
            "MSH|^~\\&|P|S|||20261221060000||ORU^R01|1|%s|2.6||||||%s\rPID|||7^^^C^MR||%s||%s\rOBX|1|ST|739536|1|41\r";

    @TempDir
    Path folder;

    private FileContents read(String text, Charset charset) throws Exception {
        return FileContents.of(Files.writeString(folder.resolve("message"), text, charset), ReadOptions.DEFAULT);
    }

    private Recording first(String text) throws Exception {
        return read(text, StandardCharsets.UTF_8).parts().get(0).read();
    }

    @ParameterizedTest
    @CsvSource({
        "8859/2, ISO-8859-2, Łukasz",
        "8859/7, ISO-8859-7, Νίκος",
        "UNICODE UTF-8, UTF-8, Łukasz",
        "UNICODE UTF-8, windows-1252, Zoë",
        "'', UTF-16, Zoë"
    })
    void aDeclaredCharacterSetIsObeyedIfItFits(String declared, String charset, String name) throws Exception {
        assertThat(read(MESSAGE.formatted("P", declared, "T^" + name, ""), Charset.forName(charset))
                        .parts()
                        .get(0)
                        .read()
                        .facts()
                        .identity()
                        .givenName())
                .isEqualTo(name);
    }

    @ParameterizedTest
    @CsvSource({"T", "D"})
    void aTrainingMessageIsRefusedAndTheRestOfItsBatchIsRead(String processing) throws Exception {
        FileContents batch = read(
                MESSAGE.formatted(processing, "", "", "") + MESSAGE.formatted("P", "", "", ""), StandardCharsets.UTF_8);
        assertThatThrownBy(batch.parts().get(0)::read).hasMessageContaining("training");
        assertThat(batch.transmissions()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "19500102, false",
        "19500102120000, false",
        "'', false",
        "01/02/1950, true",
        "19501340, true",
        "1950, true"
    })
    void aBirthDateThatIsUnclearSaysSo(String born, boolean unclear) throws Exception {
        assertThat(first(MESSAGE.formatted("P", "", "", born))
                        .warnings()
                        .toString()
                        .contains("birth date"))
                .isEqualTo(unclear);
    }

    @ParameterizedTest
    @CsvSource({
        "20261221024100+0100, 2026-12-21T02:41+01:00",
        "202612210241-0500, 2026-12-21T02:41-05:00",
        "20261221T024100.5+0200, 2026-12-21T02:41:00.500+02:00",
        "2026-12-21T02:41:00Z, 2026-12-21T02:41Z",
        "2026-12-21 02:41:00 -0330, 2026-12-21T02:41-03:30",
        "2026-12-21 02:41, 2026-12-21T02:41",
        "02:41 21-Dec-2026, 2026-12-21T02:41"
    })
    void aTimeKeepsItsOffset(String written, String moment) {
        assertThat(Dates.moment(written)).hasToString(moment);
    }

    @Test
    void fhirFilesAPatientUnderTheRecordNumberAndNeverTheSocialSecurityNumber() throws Exception {
        String patient =
                "{'resource':{'resourceType':'Patient','id':'p','birthDate':'1950','name':[{'text':'Alex Testperson'}],'identifier':["
                        + "{'system':'http://hl7.org/fhir/sid/us-ssn','value':'000-00-0000'},{'value':'T-1001'}]}},";
        Recording read = first(new String(SampleFiles.file("json"), StandardCharsets.UTF_8)
                .replace("\"entry\":[", "\"entry\":[" + patient)
                .replace(
                        "\"component\"",
                        "'subject':{'reference':'Patient/p'},'effectiveDateTime':'2026-12-21T02:41:00-05:00','component'")
                .replace('\'', '"'));
        assertThat(read.facts()).extracting("patientId", "patientName").containsExactly("T-1001", "Alex Testperson");
        assertThat(read.facts().identity().identifiers()).hasSize(1);
        assertThat(read.facts().moment().exported()).isEqualTo("2026-12-21T07:41:00Z");
        assertThat(read.warnings()).singleElement().asString().contains("birth date");
    }

    @Test
    void biotroniksExportGivesTheSameTransmissionEvenWithoutCodes() throws Exception {
        String episode =
                "<section name='EPISODE'><value name='ID'>%d</value><value name='DTM'>20261221T034100+0100</value><value name='TYPE'>%s</value></section>";
        FileContents export = read(
                "<biotronik-ieee11073-export><dataset><section name='MDC'><section name='IDC'>"
                        + "<section name='DEV'><value code='720899' name='SERIAL'>0001</value></section>"
                        + "<section name='MSMT'><section name='BATTERY'><value name='STATUS'>EOS</value></section></section>"
                        + "<section name='STAT'><section name='AT'><value name='BURDEN_PERCENT'>12.5</value></section></section>"
                        + episode.formatted(1, "Epis_VT") + episode.formatted(2, "Epis_ATAF")
                        + "</section><section name='ATTR'><section name='PT'><value name='ID'>T-1001</value><value code='67932'>Testperson</value></section></section>"
                        + "</section></dataset></biotronik-ieee11073-export>",
                StandardCharsets.UTF_16);
        assertThat(export.parts().get(1).read().facts())
                .extracting("patientId", "patientName", "trigger")
                .containsExactly("T-1001", "Testperson", Trigger.AF);
        assertThat(export.transmissions().get(0).status())
                .extracting("battery", "afBurdenPercent")
                .containsExactly(Transmission.Battery.EOS, 12.5);
    }

    @ParameterizedTest
    @CsvSource({
        "3, , '', 3, , '', 3",
        "3, , a, 5, , a, 2",
        "3, , a, 3, , b, 3",
        "3, 10, '', 3, 10, '', 0",
        "3, 10, '', 1, 14, '', 4",
        "9, , a, 2, , a, 2"
    })
    void aCounterGoesOnFromTheLastReadingOnlyWhereThatIsShown(
            int recent, Integer total, String since, int recentNow, Integer totalNow, String sinceNow, int counted) {
        assertThat(new Transmission.Counter("AF", recentNow, totalNow, sinceNow, 0)
                        .countedAfter(new Transmission.Counter("AF", recent, total, since, 0)))
                .isEqualTo(counted);
    }
}
