/** The front door to every file format: finds recordings, reads them and writes them. */
@NullMarked
package org.rhythmdesk.io;

import org.jspecify.annotations.NullMarked;
