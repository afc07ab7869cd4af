/** Lays samples out evenly in time, from the times or the gaps that a file gives. */
@NullMarked
package org.rhythmdesk.io.source.timing;

import org.jspecify.annotations.NullMarked;
