package org.rhythmdesk.cli;

/** The commands that work on a workspace. */
final class WorkspaceCommands {
    private WorkspaceCommands() {}

    static void addTo(CommandTree tree) {}
}
