package org.rhythmdesk.io.xml;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.task.UserException;
import org.w3c.dom.Element;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Parses XML without loading anything from outside it, and finds elements by their local names. */
public final class Xml {
    private static final int SNIFFED_BYTES = 1 << 16;
    private static final Pattern TAG = Pattern.compile("<(?:[\\w.-]+:)?([A-Za-z_][\\w.-]*)[\\s/>]");

    private Xml() {}

    /** The local name of a file's root element; empty if the file is no XML. Comments may come before it. */
    public static String rootName(Path file, byte[] head) {
        if (!TextDecoding.decode(head).stripLeading().startsWith("<")) {
            return "";
        }
        String text;
        try {
            text = TextDecoding.decode(TextDecoding.head(file, SNIFFED_BYTES));
        } catch (IOException unreadable) {
            return "";
        }
        for (int at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) {
            Matcher tag = TAG.matcher(text).region(at, text.length());
            if (tag.lookingAt()) {
                return tag.group(1);
            }
            at = text.startsWith("<!--", at) ? Math.max(at, text.indexOf("-->", at)) : at;
        }
        return "";
    }

    /** Returns the root element. A document type is refused, since that is where entities are declared. */
    public static Element parse(Path file) throws IOException, UserException {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("jdk.xml.maxElementDepth", Limits.NESTING);
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(new ByteArrayInputStream(Limits.readTree(file, "<=")))
                    .getDocumentElement();
        } catch (SAXException | java.io.CharConversionException | java.io.UnsupportedEncodingException malformed) {
            String cause = String.valueOf(malformed.getMessage());
            throw new UserException(
                    file,
                    cause.contains("disallow-doctype")
                            ? "it is XML with a DOCTYPE, which is never read, since it can refer to other files"
                            : cause.contains("maxElementDepth")
                                    ? "its XML is nested deeper than the limit of " + Limits.NESTING + " levels"
                                    : "its XML is damaged or cut short"
                                            + (malformed instanceof SAXParseException place
                                                    ? ", at line " + place.getLineNumber()
                                                    : ""));
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("The JDK's parser has these settings", e);
        }
    }

    public static List<Element> children(Element parent) {
        List<Element> children = new ArrayList<>();
        for (org.w3c.dom.Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
            if (node instanceof Element child) {
                children.add(child);
            }
        }
        return children;
    }

    /** The elements at the end of a path of children, such as {@code component/series}. */
    public static List<Element> at(Element parent, String path) {
        List<Element> found = List.of(parent);
        for (String name : path.split("/")) {
            found = found.stream()
                    .flatMap(element -> children(element).stream())
                    .filter(child -> name.equals(child.getLocalName()))
                    .toList();
        }
        return found;
    }

    /** An attribute of the first element at the end of a path; empty if there is none. */
    public static String attribute(Element parent, String path, String name) {
        return at(parent, path).stream()
                .findFirst()
                .map(element -> element.getAttribute(name).strip())
                .orElse("");
    }

    /** The first element of a name at any depth. */
    public static Optional<Element> anywhere(Element parent, String name) {
        return Optional.ofNullable(
                (Element) parent.getElementsByTagNameNS("*", name).item(0));
    }
}
