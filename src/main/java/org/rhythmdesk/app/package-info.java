/** Builds the objects, once, for the window and the command line. */
@NullMarked
package org.rhythmdesk.app;

import org.jspecify.annotations.NullMarked;
