package org.rhythmdesk.io;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rhythmdesk.io.aecg.AecgFormat;
import org.rhythmdesk.io.archive.ArchiveFormat;
import org.rhythmdesk.io.atc.AtcFormat;
import org.rhythmdesk.io.brainvision.BrainVisionFormat;
import org.rhythmdesk.io.dicom.DicomFormat;
import org.rhythmdesk.io.edf.EdfFormat;
import org.rhythmdesk.io.excel.ExcelFormat;
import org.rhythmdesk.io.fhir.FhirFormat;
import org.rhythmdesk.io.idco.IdcoFormat;
import org.rhythmdesk.io.ishne.IshneFormat;
import org.rhythmdesk.io.matlab.MatlabFormat;
import org.rhythmdesk.io.numpy.NumpyFormat;
import org.rhythmdesk.io.pdf.PdfFormat;
import org.rhythmdesk.io.picture.PictureFormat;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.text.ListCellFormat;
import org.rhythmdesk.io.text.TextFormat;
import org.rhythmdesk.io.wfdb.WfdbFormat;
import org.rhythmdesk.io.xdf.XdfFormat;
import org.rhythmdesk.task.UserException;

/** The formats that can be read, in the order in which they are tried. */
final class Formats {
    private static final int HEAD_BYTES = 4096;
    static final List<Format> ALL = List.of(
            new EdfFormat(),
            new DicomFormat(),
            new PdfFormat(),
            new PictureFormat(),
            new IshneFormat(),
            new AtcFormat(),
            new IdcoFormat(),
            new AecgFormat(),
            new FhirFormat(),
            new UnreadFormats(),
            new BrainVisionFormat(),
            new WfdbFormat(),
            new MatlabFormat(),
            new NumpyFormat(),
            new XdfFormat(),
            new ExcelFormat(),
            new ArchiveFormat(
                    Formats::of,
                    folder -> Listing.withoutReading(List.of(folder)).recordings()),
            new ListCellFormat(),
            new TextFormat());
    private static final Map<String, String> FOREIGN = Map.of(
            "version https://git-lfs",
            "a Git LFS pointer, and not the file itself; download it again",
            "\u00D0\u00CF\u0011\u00E0",
            "an older or password-protected Office document; save the sheet as .xlsx or CSV",
            "\u0089HDF",
            "an HDF5 file; export the samples as EDF, WFDB or CSV");

    private Formats() {}

    static Format of(Path file) throws IOException, UserException {
        if (Files.exists(file) && !Files.isReadable(file)) {
            throw new AccessDeniedException(file.toString());
        }
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new UserException(
                    file, Files.isDirectory(file) ? "it is a folder; name a file in it" : "it is no ordinary file");
        }
        byte[] head = TextDecoding.head(file, HEAD_BYTES);
        if (head.length == 0) {
            throw new UserException(file, "the file is empty");
        }
        String start = new String(head, StandardCharsets.ISO_8859_1);
        Optional<String> foreign =
                FOREIGN.keySet().stream().filter(start::startsWith).findFirst().map(FOREIGN::get);
        if (foreign.isPresent() && !FileNames.extension(file).equals("dat")) {
            throw new UserException(file, "it is " + foreign.get());
        }
        return ALL.stream()
                .filter(format -> format.recognises(file, head))
                .findFirst()
                .orElseThrow(() -> new UserException(
                        file,
                        switch (FileNames.extension(file)) {
                            case "dat" ->
                                "it is in an unknown format, unless it belongs to a WFDB record whose header "
                                        + FileNames.stem(file) + ".hea is not beside it";
                            case "atr" -> "its header " + FileNames.stem(file) + ".hea is not beside it";
                            case "eeg" ->
                                "it is in an unknown format, unless it belongs to a BrainVision recording whose header "
                                        + FileNames.stem(file) + ".vhdr is not beside it";
                            case "fdt" -> "its data set " + FileNames.stem(file) + ".set is not beside it";
                            case "mat" ->
                                "it is no MAT file of version 5 to 7.3, and has no WFDB header beside it; save it with save(..., '-v7')";
                            default ->
                                "it is in no format that RhythmDesk reads (WFDB, EDF, BDF, BrainVision, EEGLAB, XDF, NumPy, Excel, gzip, ZIP, PDF, PNG, JPEG, TIFF, HL7, DICOM, FHIR, ISHNE, Kardia, MATLAB or text)";
                        }));
    }
}
