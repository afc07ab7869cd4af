/** The command line: options in, results out, and no analysis logic. {@link Commands} lists the commands. */
@NullMarked
package org.rhythmdesk.cli;

import org.jspecify.annotations.NullMarked;
