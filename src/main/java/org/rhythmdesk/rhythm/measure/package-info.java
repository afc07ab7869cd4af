/** Measurements of a lead whose beats and waves have been read, which features, findings and reasons all share. */
@NullMarked
package org.rhythmdesk.rhythm.measure;

import org.jspecify.annotations.NullMarked;
