/** Writes outputs whole, privately, and never over an input. */
@NullMarked
package org.rhythmdesk.io.source.files;

import org.jspecify.annotations.NullMarked;
