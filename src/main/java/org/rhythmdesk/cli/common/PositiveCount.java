package org.rhythmdesk.cli.common;

import picocli.CommandLine;

/** Reads an option that counts something, so that 0 or less is wrong usage. */
public final class PositiveCount implements CommandLine.ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
        if (!text.matches("0*[1-9]\\d{0,8}")) {
            throw new CommandLine.TypeConversionException("'" + text + "' is no whole number from 1 to 999999999");
        }
        return Integer.valueOf(text);
    }
}
