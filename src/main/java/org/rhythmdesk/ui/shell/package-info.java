/** What the window gives each of its views: commands and keys, background work, notices, dialogs and the theme. */
@NullMarked
package org.rhythmdesk.ui.shell;

import org.jspecify.annotations.NullMarked;
