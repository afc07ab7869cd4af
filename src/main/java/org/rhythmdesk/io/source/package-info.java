/** What all formats share: units, dates, limits, names and text decoding. */
@NullMarked
package org.rhythmdesk.io.source;

import org.jspecify.annotations.NullMarked;
