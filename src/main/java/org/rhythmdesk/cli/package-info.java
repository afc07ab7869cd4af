/** The command line: options in, results out, and no analysis logic. */
@NullMarked
package org.rhythmdesk.cli;

import org.jspecify.annotations.NullMarked;
