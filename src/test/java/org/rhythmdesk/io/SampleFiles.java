package org.rhythmdesk.io;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.simulation.SimulatedReport;

/** Small files of the open standards, written from one known signal: lead II at 200 Hz. */
final class SampleFiles {
    static final int COUNT = 600;

    private SampleFiles() {}

    static int microvolts(int i) {
        return (int) (900 * Math.sin(i / 9.0));
    }

    static String digits(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> Integer.toString(microvolts(i)))
                .collect(Collectors.joining(" "));
    }

    static ByteBuffer buffer(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    static byte[] samples() {
        ByteBuffer samples = buffer(2 * COUNT);
        IntStream.range(0, COUNT).forEach(i -> samples.putShort((short) microvolts(i)));
        return samples.array();
    }

    static byte[] bytes(Object... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Stream.of(parts)
                .forEach(part -> out.writeBytes(
                        part instanceof byte[] own ? own : part.toString().getBytes(StandardCharsets.ISO_8859_1)));
        return out.toByteArray();
    }

    static byte[] element(int tag, Object... content) {
        byte[] value = bytes(content);
        return bytes(
                buffer(8)
                        .putShort((short) (tag >>> 16))
                        .putShort((short) tag)
                        .putInt(value.length)
                        .array(),
                value);
    }

    static byte[] sequence(int tag, Object... item) {
        return element(tag, element(0xFFFEE000, item));
    }

    static byte[] block(String tag, byte[] data) {
        byte[] block = bytes(tag, buffer(4).putInt(data.length).array(), data);
        return bytes(
                block,
                buffer(4)
                        .putInt(IntStream.range(0, block.length)
                                .map(i -> block[i] & 255)
                                .sum())
                        .array());
    }

    static byte[] file(String kind) throws Exception {
        String component =
                "{'code':{'coding':[{'display':'MDC_ECG_ELEC_POTL_II'}]},'valueSampledData':{'period':5,'origin':{'value':0,'code':'uV'},'data':'%s'}}";
        return switch (kind) {
            case "xml" ->
                bytes(
                        "<!-- <a> --><AnnotatedECG xmlns='urn:hl7-org:v3'><component><series><component><sequenceSet><component><sequence>",
                        "<code code='TIME_ABSOLUTE'/><value><increment value='0.005' unit='s'/></value></sequence></component><component><sequence>",
                        "<code code='MDC_ECG_LEAD_II'/><value><origin value='0' unit='uV'/><scale value='1' unit='uV'/><digits>",
                        digits(0, COUNT),
                        "</digits></value></sequence></component></sequenceSet></component></series></component></AnnotatedECG>");
            case "json" ->
                bytes(("{'resourceType':'Bundle','entry':[{'resource':{'resourceType':'Observation','component':["
                                + component.formatted(digits(0, 200)) + "," + component.formatted(digits(200, COUNT))
                                + "]}}]}")
                        .replace('\'', '"'));
            case "dcm" ->
                bytes(
                        new byte[128],
                        "DICM\2\0\20\0UI\22\0",
                        "1.2.840.10008.1.2\0",
                        sequence(
                                0x54000100,
                                element(0x003A0005, "\1\0"),
                                element(0x003A0010, buffer(4).putInt(COUNT).array()),
                                element(0x003A001A, "200 "),
                                sequence(
                                        0x003A0200,
                                        sequence(0x003A0208, element(0x00080104, "Lead II ")),
                                        element(0x003A0210, "1 "),
                                        sequence(0x003A0211, element(0x00080100, "uV"))),
                                element(0x54001006, "SS"),
                                element(0x54001010, samples())));
            case "ecg" ->
                bytes(
                        buffer(522)
                                .put(bytes("ISHNE1.0"))
                                .putInt(14, COUNT)
                                .putInt(22, 522)
                                .putShort(156, (short) 1)
                                .putShort(158, (short) 6)
                                .putShort(206, (short) 1000)
                                .putShort(272, (short) 200)
                                .array(),
                        samples());
            case "atc" ->
                bytes(
                        "ALIVE\0\0\0\3\0\0\0",
                        block(
                                "fmt ",
                                buffer(8)
                                        .put((byte) 1)
                                        .putShort((short) 200)
                                        .putShort((short) 1000)
                                        .array()),
                        block("ecg2", samples()));
            case "hl7" -> bytes(message(1));
            case "pdf" -> report();
            default -> {
                ByteArrayOutputStream out = new ByteArrayOutputStream();
                ImageIO.write(
                        PrintedStripsTest.picture(report(), 1600, 0, BufferedImage.TYPE_BYTE_GRAY)
                                .getSubimage(0, 0, 1120, 320),
                        kind,
                        out);
                yield out.toByteArray();
            }
        };
    }

    static Recording printed() {
        return new SimulatedEcg(1, 1).af(9, 80).recording("x", 128, 6);
    }

    static byte[] report() {
        return PrintedStripsTest.pdf(SimulatedReport.Layout.PLAIN, printed());
    }

    /** A message about one episode, whose report comes in some pieces. */
    static String message(int pieces) {
        String data = Base64.getEncoder().encodeToString(report());
        return "MSH|^~\\&|P|S|||20260314100000||ORU^R01|7|P|2.6\rPID|||p7^^^C^MR\rOBX|1|ST|739536^^MDC|1|4||||||F\r"
                + IntStream.range(0, pieces)
                        .mapToObj(i -> "OBX|" + (2 + i) + "|ED|18750-0^Report^LN|1|Application^PDF^^Base64^"
                                + data.substring(i * data.length() / pieces, (i + 1) * data.length() / pieces)
                                + "||||||F\r")
                        .collect(Collectors.joining());
    }

    /** A stream in chunks of 50 samples, each after a clock offset, in which every so many samples have a time stamp. */
    static byte[] xdf(double nominalHz, IntToDoubleFunction stamp, IntToDoubleFunction offset, int stampEvery) {
        ByteBuffer file = buffer(20_000).put(bytes("XDF:"));
        ContainersTest.chunk(
                file,
                2,
                1,
                bytes(
                        "<info><type>ECG</type><channel_count>1</channel_count><nominal_srate>",
                        nominalHz,
                        "</nominal_srate><channel_format>int16</channel_format><desc><channels><channel><unit>uV</unit></channel></channels></desc></info>"));
        for (int from = 0; from < COUNT; from += 50) {
            ContainersTest.chunk(
                    file,
                    4,
                    1,
                    buffer(16)
                            .putDouble(stamp.applyAsDouble(from))
                            .putDouble(offset.applyAsDouble(from))
                            .array());
            ByteBuffer samples = buffer(600).put((byte) 1).put((byte) 50);
            for (int i = from; i < from + 50; i++) {
                (i % stampEvery == 0 ? samples.put((byte) 8).putDouble(stamp.applyAsDouble(i)) : samples.put((byte) 0))
                        .putShort((short) microvolts(i));
            }
            ContainersTest.chunk(file, 3, 1, Arrays.copyOf(samples.array(), samples.position()));
        }
        return Arrays.copyOf(file.array(), file.position());
    }
}
