/** The window: its frame, menus and dialogs around the three views. */
@NullMarked
package org.rhythmdesk.ui;

import org.jspecify.annotations.NullMarked;
