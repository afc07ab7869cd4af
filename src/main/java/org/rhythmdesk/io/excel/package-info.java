/** Excel's {@code .xlsx} workbooks, whose sheets are read as the text that a spreadsheet would save. */
@NullMarked
package org.rhythmdesk.io.excel;

import org.jspecify.annotations.NullMarked;
