/** The Lab: one recording, with an inspector for each method on a shared time axis. */
@NullMarked
package org.rhythmdesk.ui.lab;

import org.jspecify.annotations.NullMarked;
