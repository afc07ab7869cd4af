package org.rhythmdesk.ui.shell;

/** The window's services, as a view receives them. */
public record Shell(Tasks tasks, Notices notices, Dialogs dialogs) {}
