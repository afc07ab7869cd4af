/**
 * From printed rows to episodes, whether a PDF's lines or a picture's pixels gave the rows. {@link
 * org.rhythmdesk.io.strip.Strips} is the entry. Lengths are in millimetres of a sheet, with time to the right and y down.
 */
@NullMarked
package org.rhythmdesk.io.strip;

import org.jspecify.annotations.NullMarked;
