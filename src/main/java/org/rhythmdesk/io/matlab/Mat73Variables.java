package org.rhythmdesk.io.matlab;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.Reference;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.variables.Grid;
import org.rhythmdesk.io.variables.Variables;
import org.rhythmdesk.task.UserException;

/**
 * Reads the variables of a MAT file of version 7.3, which is HDF5. A struct is a group, a cell is a dataset of
 * references, and a dataset lists its dimensions in the opposite order to MATLAB's. Links are never followed.
 */
final class Mat73Variables {
    private static final Pattern NUMERIC = Pattern.compile("double|single|u?int\\d+|");

    /** jHDF logs each step with the file's name, which may be a patient's. The field keeps the level from being collected. */
    private static final java.util.logging.Logger LIBRARY_LOG = java.util.logging.Logger.getLogger("io.jhdf");

    static {
        LIBRARY_LOG.setLevel(java.util.logging.Level.OFF);
    }

    private final Path file;
    private final HdfFile hdf;
    private final Variables variables = new Variables();
    private double heldBytes;

    private Mat73Variables(Path file, HdfFile hdf) {
        this.file = file;
        this.hdf = hdf;
    }

    static Variables read(Path file) throws UserException {
        try (HdfFile hdf = new HdfFile(file)) {
            Mat73Variables reader = new Mat73Variables(file, hdf);
            for (Node node : hdf) {
                if (!node.getName().startsWith("#")) {
                    reader.add(node.getName(), node, 0);
                }
            }
            return reader.variables;
        } catch (RuntimeException | StackOverflowError e) {
            throw new UserException(file + ": its MATLAB data is damaged or cut off", e);
        }
    }

    private void add(String path, Node node, int depth) throws UserException {
        if (node.isLink() || depth > Variables.DEEPEST || node.getAttribute("MATLAB_sparse") != null) {
            return;
        }
        if (node instanceof Group struct) {
            for (Node field : struct) {
                if (!field.isLink() && Eeglab.isListed(path, field.getName())) {
                    variables.put(
                            path + "." + field.getName(),
                            asTexts(isReferences(field) ? referred(field) : List.of(field)));
                } else {
                    add(path + "." + field.getName(), field, depth + 1);
                }
            }
        } else if (isReferences(node)) {
            addReferred(path, node, depth);
        } else if (type(node).equals("char")) {
            variables.put(path, rows(node));
        } else if (NUMERIC.matcher(type(node)).matches()) {
            variables.put(path, grid(node));
        }
    }

    /** Adds a cell's elements, or the first element of a field in an array of structs. */
    private void addReferred(String path, Node node, int depth) throws UserException {
        List<Node> elements = referred(node);
        if (!type(node).equals("cell")) {
            add(path, elements.get(0), depth + 1);
        } else if (elements.stream().allMatch(element -> type(element).equals("char"))) {
            variables.put(path, asTexts(elements));
        } else {
            for (int i = 0; i < Math.min(Limits.CHANNELS, elements.size()); i++) {
                add(path + "{" + (i + 1) + "}", elements.get(i), depth + 1);
            }
        }
    }

    private List<String> asTexts(List<Node> elements) throws UserException {
        List<String> texts = new ArrayList<>();
        for (Node element : elements) {
            if (type(element).equals("char")) {
                texts.add(String.join(" ", rows(element)));
            } else {
                Grid grid = grid(element);
                texts.add(grid.size() == 1 ? String.valueOf(grid.at(0, 0)) : "");
            }
        }
        return texts;
    }

    private List<String> rows(Node text) throws UserException {
        Grid grid = grid(text);
        List<String> rows = new ArrayList<>();
        for (int row = 0; row < Math.min(Limits.CHANNELS, grid.rows()); row++) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < grid.columns(); column++) {
                line.append((char) grid.at(row, column));
            }
            rows.add(line.toString().strip());
        }
        return rows;
    }

    /** The real numbers of a dataset with two dimensions at most; an empty grid for anything else. */
    private Grid grid(Node node) throws UserException {
        if (!(node instanceof Dataset data)
                || data.isEmpty()
                || data.getAttribute("MATLAB_empty") != null
                || !data.getJavaType().isPrimitive()
                || data.getDimensions().length > 2) {
            return new Grid(0, 0, i -> Double.NaN);
        }
        if (data.isScalar()) {
            double value = ((Number) data.getData()).doubleValue();
            return new Grid(1, 1, i -> value);
        }
        Object values = flat(data);
        int[] sizes = data.getDimensions();
        return new Grid(
                sizes[sizes.length - 1],
                sizes.length == 2 ? sizes[0] : 1,
                values instanceof double[] doubles ? i -> doubles[i] : i -> Array.getDouble(values, i));
    }

    private List<Node> referred(Node references) throws UserException {
        return Arrays.stream((long[]) flat((Dataset) references))
                .mapToObj(hdf::getNodeByAddress)
                .toList();
    }

    /** A dataset is held twice while it is decoded. */
    private Object flat(Dataset data) throws UserException {
        Limits.checkLength(file, data.getSize());
        heldBytes += data.getSizeInBytes();
        Limits.checkHeld(file, heldBytes + data.getSizeInBytes());
        return data.getDataFlat();
    }

    private static boolean isReferences(Node node) {
        return node instanceof Dataset data && !data.isEmpty() && data.getDataType() instanceof Reference;
    }

    private static String type(Node node) {
        Attribute type = node.getAttribute("MATLAB_class");
        return type == null ? "" : String.valueOf(type.getData());
    }
}
