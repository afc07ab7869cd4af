/** What a file format provides: its parts, their channels, and loaders for their samples. */
@NullMarked
package org.rhythmdesk.io.source.format;

import org.jspecify.annotations.NullMarked;
