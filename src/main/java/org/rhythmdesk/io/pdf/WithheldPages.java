package org.rhythmdesk.io.pdf;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.pdfbox.contentstream.PDContentStream;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdfparser.PDFStreamParser;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.common.PDStream;
import org.apache.pdfbox.pdmodel.graphics.form.PDFormXObject;

/** Copies a PDF without other patients' pages, so that erasing one patient leaves nothing of theirs with another. */
final class WithheldPages {
    private static final String NOTE =
            "BT /F 14 Tf 72 720 Td (This page tells of another patient, and was not kept.) Tj ET";

    private WithheldPages() {}

    /** A note stands in for each withheld page, so that the others keep their numbers. */
    static byte[] copy(PDDocument source, Set<Integer> withheld) throws IOException {
        try (PDDocument copy = new PDDocument()) {
            copy.setDocumentId(1L);
            for (int number = 0; number < source.getNumberOfPages(); number++) {
                copy.addPage(withheld.contains(number) ? note(copy) : drawingAlone(source.getPage(number)));
            }
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            copy.save(out);
            return out.toByteArray();
        }
    }

    /** Leaves out links and annotations, which can refer to other pages, and the pictures that only other pages draw. */
    private static PDPage drawingAlone(PDPage source) throws IOException {
        PDPage page = new PDPage(source.getMediaBox());
        page.setCropBox(source.getCropBox());
        page.setRotation(source.getRotation());
        page.setUserUnit(source.getUserUnit());
        page.getCOSObject().setItem(COSName.CONTENTS, source.getCOSObject().getItem(COSName.CONTENTS));
        if (source.getResources() != null) {
            page.setResources(used(source.getResources(), source, new HashSet<>()));
        }
        return page;
    }

    private static PDResources used(PDResources all, PDContentStream content, Set<COSName> names) throws IOException {
        addNames(all, content, names);
        COSDictionary kept = new COSDictionary(all.getCOSObject());
        for (COSName kind : List.of(COSName.XOBJECT, COSName.PATTERN)) {
            COSDictionary listed = kept.getCOSDictionary(kind);
            if (listed != null) {
                COSDictionary drawn = new COSDictionary();
                names.stream().filter(listed::containsKey).forEach(name -> drawn.setItem(name, listed.getItem(name)));
                kept.setItem(kind, drawn);
            }
        }
        return new PDResources(kept);
    }

    /** A form that shares the pages' resources would bring all of them along, so it is left to inherit the page's. */
    private static void addNames(PDResources all, PDContentStream content, Set<COSName> names) throws IOException {
        PDFStreamParser parser = new PDFStreamParser(content);
        for (Object token = parser.parseNextToken(); token != null; token = parser.parseNextToken()) {
            if (token instanceof COSName name
                    && names.add(name)
                    && !all.isImageXObject(name)
                    && all.getXObject(name) instanceof PDFormXObject form) {
                PDResources own = form.getResources();
                if (own == null || own.getCOSObject().equals(all.getCOSObject())) {
                    form.getCOSObject().removeItem(COSName.RESOURCES);
                    addNames(all, form, names);
                }
            }
        }
    }

    private static PDPage note(PDDocument document) throws IOException {
        // PDFBox's own font classes would search the computer's fonts.
        COSDictionary font = new COSDictionary();
        font.setName(COSName.TYPE, "Font");
        font.setName(COSName.SUBTYPE, "Type1");
        font.setName(COSName.BASE_FONT, "Helvetica");
        COSDictionary fonts = new COSDictionary();
        fonts.setItem("F", font);
        PDPage page = new PDPage(PDRectangle.A4);
        page.setResources(new PDResources());
        page.getResources().getCOSObject().setItem(COSName.FONT, fonts);
        page.setContents(new PDStream(document, new ByteArrayInputStream(NOTE.getBytes(StandardCharsets.US_ASCII))));
        return page;
    }
}
