/** The commands that measure speed and memory. */
@NullMarked
package org.rhythmdesk.cli.researcher.benchmark;

import org.jspecify.annotations.NullMarked;
