/** Signals saved as text: by spreadsheets, watches, chest straps and amplifiers. */
@NullMarked
package org.rhythmdesk.io.text;

import org.jspecify.annotations.NullMarked;
