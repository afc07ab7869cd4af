/** What a file format provides, and what all formats share: units, limits and text decoding. */
@NullMarked
package org.rhythmdesk.io.source;

import org.jspecify.annotations.NullMarked;
