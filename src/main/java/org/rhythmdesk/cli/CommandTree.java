package org.rhythmdesk.cli;

import picocli.CommandLine;

/** The places where a command can be added: at the top, or under {@code train}, {@code evaluate} or {@code benchmark}. */
record CommandTree(CommandLine root, CommandLine train, CommandLine evaluate, CommandLine benchmark) {}
