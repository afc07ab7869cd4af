/** Tables of words, such as labels and episode facts, however a spreadsheet saved them. */
@NullMarked
package org.rhythmdesk.io.table;

import org.jspecify.annotations.NullMarked;
