package org.rhythmdesk.evaluation.clinic;

import java.util.Locale;

/** Where a report goes, a line at a time. Numbers look the same in every locale, and an unknown one is a dash. */
@FunctionalInterface
public interface Lines {
    void add(String line);

    default void print(String format, Object... values) {
        add(String.format(Locale.ROOT, format, values).replace("NaN", "  -").stripTrailing());
    }
}
