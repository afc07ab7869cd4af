package org.rhythmdesk.ui;

import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.io.ReadOptions;

/** What the window is to open, and what it imports at once. */
public record Launch(Desk.Request request, List<Path> paths, ReadOptions options) {}
